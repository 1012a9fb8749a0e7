//! Help for a name that a formula may not use. Following it must never change the value that was meant.

/// Functions of other languages, each with its own arguments and its value in ours.
const TRANSLATIONS: &[(&[&str], &str, &str)] = &[
    (&["log2", "log_2", "ld"], "a", "log(a)/log(2)"),
    (&["log_10"], "a", "log10(a)"),
    (&["log1p"], "a", "log(1 + a)"),
    (&["expm1"], "a", "exp(a) - 1"),
    (&["exp2", "pow2"], "a", "2^a"),
    (&["exp10", "pow10"], "a", "10^a"),
    (&["cbrt"], "a", "sign(a)*abs(a)^(1/3)"),
    (&["hypot"], "a, b", "sqrt(a^2 + b^2)"),
    (&["power"], "a, b", "a^b"),
    (&["tg"], "a", "tan(a)"),
    (&["cot", "ctg", "cotan"], "a", "1/tan(a)"),
    (&["sec"], "a", "1/cos(a)"),
    (&["csc", "cosec"], "a", "1/sin(a)"),
    (&["coth"], "a", "1/tanh(a)"),
    (&["sech"], "a", "1/cosh(a)"),
    (&["csch"], "a", "1/sinh(a)"),
    (&["asinh", "arcsinh"], "a", "log(a + sqrt(a^2 + 1))"),
    (&["acosh", "arccosh"], "a", "log(a + sqrt(a^2 - 1))"),
    (&["atanh", "arctanh"], "a", "log((1 + a)/(1 - a))/2"),
    (&["sind"], "a", "sin(a*pi/180)"),
    (&["cosd"], "a", "cos(a*pi/180)"),
    (&["tand"], "a", "tan(a*pi/180)"),
    (&["sinpi"], "a", "sin(pi*a)"),
    (&["cospi"], "a", "cos(pi*a)"),
    (&["sgn", "signum"], "a", "sign(a)"),
    (&["fabs"], "a", "abs(a)"),
    (&["fmin", "minimum"], "a, b", "min(a, b)"),
    (&["fmax", "maximum"], "a, b", "max(a, b)"),
    (&["fmod", "rem"], "a, b", "sign(a)*mod(abs(a), abs(b))"),
    (&["trunc", "fix"], "a", "sign(a)*floor(abs(a))"),
    (&["ceiling"], "a", "ceil(a)"),
    (&["clip"], "a, low, high", "min(max(a, low), high)"),
    (&["where", "ifelse"], "condition, a, b", "if(condition, a, b)"),
];

/// The names that a formula may use.
pub(super) struct Known<'a> {
    pub values: Vec<&'a str>,
    pub functions: Vec<&'a str>,
}

/// `is_called` if a bracket follows the name.
pub(super) fn message(name: &str, is_called: bool, known: &Known) -> String {
    let advice = match name {
        "x" | "y" | "X" | "Y" => {
            let letter = name.to_ascii_lowercase();
            return format!("`{name}` can be read two ways: write `{letter}1` or `{letter}2`");
        }
        "gamma" => {
            return "`gamma` can be used only in material.effective; to share its value, make it a parameter".into();
        }
        "eps" => "the period is `epsilon`, and a number of your own goes under `parameters`".into(),
        "E" => "a number of your own goes under `parameters`, and Euler's number is `e`".into(),
        "sqr" => "write `a^2` for a square, or `sqrt(a)` for a square root".into(),
        "lg" => "write `log10(a)` for the base 10, or `log(a)/log(2)` for the base 2".into(),
        _ => (translation(name).filter(|_| is_called))
            .or_else(|| guess(name, is_called, known).map(|guess| format!("did you mean {guess}?")))
            .unwrap_or_else(|| {
                let start = if is_called { "there is no such function, and " } else { "" };
                format!("{start}a number of your own goes under `parameters`")
            }),
    };
    format!("unknown name `{name}`; {advice}")
}

fn translation(name: &str) -> Option<String> {
    let (_, arguments, value) =
        TRANSLATIONS.iter().find(|(names, ..)| names.iter().any(|other| other.eq_ignore_ascii_case(name)))?;
    Some(format!("for {name}({arguments}), write `{value}`"))
}

/// Every name that this may be a slip for, or else two names that have run together.
fn guess(name: &str, is_called: bool, known: &Known) -> Option<String> {
    let functions = if is_called { &known.functions[..] } else { &[] };
    let slips = known.values.iter().chain(functions).filter(|other| is_slip(name, other));
    let slips = Vec::from_iter(slips.take(3).map(|other| format!("`{other}`")));
    if !slips.is_empty() {
        return Some(slips.join(" or "));
    }
    name.char_indices().map(|(at, _)| name.split_at(at)).find_map(|(first, second)| {
        let is_factor = known.values.contains(&second) || functions.contains(&second);
        if is_factor && known.values.contains(&first) {
            // With no sign between them, the factors are refused again after a `/` or a `^`, with both readings.
            Some(format!("`{first} {second}`"))
        } else {
            (is_factor && !is_called && known.functions.contains(&first)).then(|| format!("`{first}({second})`"))
        }
    })
}

/// Whether `typed` is `name` mistyped. A name with one more letter or another digit is more likely another thing, and
/// so is a short name with another letter: `sinc`, `cot`, `phi` and `y3` are no slips for `sin`, `cos`, `pi` and `y1`.
fn is_slip(typed: &str, name: &str) -> bool {
    /// From this many letters on, a wrong one still leaves a name plain to see.
    const LONG: usize = 6;
    let [typed, name] = [typed, name].map(str::to_lowercase);
    let digits = |word: &str| String::from_iter(word.chars().filter(char::is_ascii_digit));
    if typed == name {
        return true;
    }
    let [typed_length, length] = [&typed, &name].map(|word| word.chars().count());
    if typed_length < 3 || typed_length.abs_diff(length) > 1 || digits(&typed) != digits(&name) {
        return false;
    }
    let undoubled = |word: &str| {
        let mut letters = Vec::from_iter(word.chars());
        letters.dedup();
        letters
    };
    let lacks_a_letter = typed_length < length;
    let doubles_a_letter = undoubled(&typed) == undoubled(&name);
    let swaps_two_letters = strsim::levenshtein(&typed, &name) == 2;
    let mistakes_a_letter = typed_length == length && length >= LONG;
    strsim::osa_distance(&typed, &name) == 1
        && (lacks_a_letter || doubles_a_letter || swaps_two_letters || mistakes_a_letter)
}
