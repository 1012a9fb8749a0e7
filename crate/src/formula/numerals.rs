//! Numbers that were typed or pasted in a way that falls into several tokens, and so would have another value.

use super::FormulaError;
use super::operation::Binary;
use super::token::{Kind, Source};
use std::collections::BTreeMap;

/// Refuses the first such number that would otherwise be misread, or refused with advice that misleads.
pub(super) fn check(source: Source, parameters: &BTreeMap<String, f64>) -> Result<(), FormulaError> {
    let numbers = (0..source.tokens.len()).filter(|&at| matches!(source.kind(at), Kind::Number(_)));
    for at in numbers {
        let is_parameter = |name: &str| parameters.contains_key(name);
        let message = exponent_apart(source, at, is_parameter)
            .or_else(|| exponent_or_parameter(source, at, is_parameter))
            .or_else(|| lost_exponent(source, at, is_parameter))
            .or_else(|| groups_apart(source, at));
        if let Some(message) = message {
            return Err(source.fault(at + 1, message));
        }
    }
    Ok(())
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The sign at a token, in its plain form, and the whole number that follows it.
fn signed_digits(source: Source, at: usize) -> Option<(char, String)> {
    let sign = match source.kind(at) {
        Kind::Operator(Binary::Add) => '+',
        Kind::Operator(Binary::Subtract) => '-',
        _ => return None,
    };
    Some((sign, source.word(at + 1))).filter(|(_, digits)| is_digits(digits))
}

/// `1.0 e-1`, `1.0e -1` and `1.0 e3`, and Fortran's `1.0d-3`.
fn exponent_apart(source: Source, at: usize, is_parameter: impl Fn(&str) -> bool) -> Option<String> {
    let mantissa = source.word(at);
    let name = source.word(at + 1);
    let digits = name.strip_prefix(['e', 'E', 'd', 'D'])?;
    // 2e is twice e, but nobody writes e as 1e.
    let lacks_its_exponent = source.text(at, at + 2).eq_ignore_ascii_case("1e");
    if is_parameter(&name) && !lacks_its_exponent || mantissa.contains(['e', 'E']) {
        return None;
    }
    if is_digits(digits) {
        let typed = source.text(at, at + 2);
        return Some(format!("unknown name `{name}`; if `{typed}` is one number, write `{mantissa}e{digits}`"));
    }
    if !digits.is_empty() {
        return None;
    }
    let Some((sign, digits)) = signed_digits(source, at + 2) else {
        let message = "`1e` lacks its exponent: write it as in `1e-3`, or write `e` for Euler's number";
        return lacks_its_exponent.then(|| message.into());
    };
    let typed = source.text(at, at + 4);
    let number = format!("{mantissa}e{sign}{digits}");
    if name != "e" {
        return Some(format!("if `{typed}` is one number, write `{number}`"));
    }
    // `2e - 1` is plainly a difference. TeX spaces an exponent's sign so too, but with a minus that no keyboard has.
    let is_spaced = !source.touches_next(at + 1) && !source.touches_next(at + 2);
    let is_difference =
        is_spaced && typed.is_ascii() && is_digits(&mantissa) && mantissa != "1" && !digits.starts_with('0');
    (!is_difference).then(|| {
        format!(
            "`{typed}` can be read two ways: write `{number}`, or `{mantissa}*e {sign} {digits}` with Euler's number"
        )
    })
}

/// `0.5E1`, where `E1` is a parameter.
fn exponent_or_parameter(source: Source, at: usize, is_parameter: impl Fn(&str) -> bool) -> Option<String> {
    let typed = source.word(at);
    let (mantissa, name) = typed.split_at(typed.find(['e', 'E'])?);
    is_parameter(name)
        .then(|| format!("`{typed}` can be read two ways: write `{mantissa}*{name}`, or `{mantissa}e+{}`", &name[1..]))
}

/// `1.5×10−3`, which is what copying makes of a raised exponent, and `1.5x10^3`.
fn lost_exponent(source: Source, at: usize, is_parameter: impl Fn(&str) -> bool) -> Option<String> {
    let mantissa = source.word(at);
    let times = source.word(at + 1);
    if times.eq_ignore_ascii_case("x10") && !is_parameter(&times) {
        return Some(format!("unknown name `{times}`; write `*` for times, as in `{mantissa}*10`"));
    }
    let is_typeset_product = *source.kind(at + 1) == Kind::Operator(Binary::Multiply) && !times.is_ascii();
    if !is_typeset_product
        || source.word(at + 2) != "10"
        || !source.touches_next(at + 2)
        || !source.touches_next(at + 3)
    {
        return None;
    }
    let (_, digits) = signed_digits(source, at + 3).filter(|(sign, _)| *sign == '-')?;
    let readings = format!("`{mantissa}*10^-{digits}`, or `{mantissa}*10 - {digits}`");
    Some(format!("`{}` can be read two ways: write {readings}", source.text(at, at + 5)))
}

/// `1 000`, for which the usual advice to add an operator would be wrong.
fn groups_apart(source: Source, at: usize) -> Option<String> {
    if at > 0 && matches!(source.kind(at - 1), Kind::Number(_)) {
        return None;
    }
    let is_group =
        |&group: &usize| source.word(group).split('.').next().is_some_and(|it| it.len() == 3 && is_digits(it));
    let end = (at + 1..).take_while(is_group).last()? + 1;
    let joined = String::from_iter((at..end).map(|group| source.word(group)));
    let typed = source.text(at, end);
    joined.parse::<f64>().ok()?;
    Some(format!("an operator is missing in `{typed}`; if it is one number, write it without spaces, as `{joined}`"))
}

/// Numbers with nothing but commas between them, which may be one number.
pub(super) struct CommaNumber {
    pub commas: usize,
    /// Says how to write each value that it may have.
    pub advice: String,
}

impl CommaNumber {
    /// The one whose first comma is this token.
    pub fn at(source: Source, comma: usize) -> Option<Self> {
        let is_number = |at: usize| matches!(source.kind(at), Kind::Number(_));
        let joins = |&at: &usize| {
            let is_tight = source.touches_next(at - 1) && source.touches_next(at);
            *source.kind(at) == Kind::Comma && is_number(at - 1) && is_number(at + 1) && is_tight
        };
        if comma > 2 && joins(&(comma - 2)) {
            return None;
        }
        let commas = (comma..).step_by(2).take_while(joins).count();
        let end = comma + 2 * commas;
        let typed = source.text(comma - 1, end);
        let (digits, exponent) = typed.split_at(typed.find(['e', 'E']).unwrap_or(typed.len()));
        if commas == 0 || exponent.contains(',') {
            return None;
        }
        let advice = match [plain(digits, ',', '.'), plain(digits, '.', ',')] {
            [Some(grouped), Some(decimal)] => format!(
                "write `{grouped}{exponent}` if the comma in `{typed}` marks thousands, or `{decimal}{exponent}` if it marks decimals"
            ),
            [Some(grouped), None] => {
                format!("if `{typed}` is one number, write it without commas, as `{grouped}{exponent}`")
            }
            [None, Some(decimal)] => {
                format!("if `{typed}` is a decimal, write it with a point, as `{decimal}{exponent}`")
            }
            [None, None] => return None,
        };
        Some(Self { commas, advice })
    }
}

/// A number as formulas write it, if it is sound with these marks for thousands and for decimals.
fn plain(typed: &str, thousands: char, decimal: char) -> Option<String> {
    let (whole, fraction) = typed.split_once(decimal).unwrap_or((typed, "0"));
    let groups = Vec::from_iter(whole.split(thousands));
    let leads = groups.len() == 1 || groups[0].len() <= 3 && !groups[0].starts_with('0');
    let is_grouped = leads && groups[1..].iter().all(|group| group.len() == 3);
    let is_sound = is_grouped && is_digits(fraction) && groups.iter().all(|group| is_digits(group));
    is_sound.then(|| match fraction.trim_end_matches('0') {
        "" => groups.concat(),
        fraction => format!("{}.{fraction}", groups.concat()),
    })
}
