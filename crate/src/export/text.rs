//! Users' text, made to stay text in each format; and numbers.

/// Without line breaks, or anything else that XML forbids or that would end a comment.
pub fn one_line(text: &str) -> String {
    let hidden = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}');
    text.chars().map(|c| if hidden(c) { ' ' } else { c }).collect()
}

pub fn xml(text: &str) -> String {
    one_line(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn csv(text: &str) -> String {
    // A spreadsheet runs what begins like a formula. Where its lists are split at `;`, so does what follows one.
    let guarded = |part: &str| match part.trim_start_matches(|c: char| c.is_whitespace() || c == '"').chars().next() {
        Some('=' | '+' | '-' | '@') => format!("'{part}"),
        _ => part.into(),
    };
    let text = one_line(text).split(';').map(guarded).collect::<Vec<_>>().join(";");
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// Signs that pdfLaTeX has only in mathematics, each before its name.
const MATHEMATICS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu \
    νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi \
    ΨPsi ΩOmega ℓell ∞infty ∇nabla ∂partial ∫int √surd ≤leq ≥geq ≠neq ≈approx ≪ll ≫gg →to ∈in ⋅cdot \
    ϑvartheta ϕphi ϱvarrho ςvarsigma ΥUpsilon ∆Delta ∼sim ∝propto ⊥perp ∥parallel ∑sum ⟨langle ⟩rangle";

pub fn latex(text: &str) -> String {
    let (mut out, line) = (String::new(), one_line(text));
    let mut rest = line.as_str();
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        let digits = rest.strip_prefix('-').unwrap_or(rest);
        let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        let place_in = |signs: &str| signs.chars().position(|sign| sign == c);
        let name = MATHEMATICS.split_whitespace().find_map(|entry| entry.strip_prefix(c));
        out += &match c {
            '^' if after.len() < digits.len() && !after.starts_with('.') => {
                let exponent = &rest[..rest.len() - after.len()];
                rest = after;
                format!("$^{{{exponent}}}$")
            }
            '^' => r"\textasciicircum{}".into(),
            '~' => r"\textasciitilde{}".into(),
            '\\' => r"\textbackslash{}".into(),
            '"' => r"\texttt{\char34}".into(),
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
            '<' | '>' | '|' => format!("${c}$"),
            // At the start of a row, these would belong to the `\\` before it.
            '[' | ']' | '*' => format!("{{{c}}}"),
            '−' => "$-$".into(),
            '⁻' => "$^{-}$".into(),
            '⁺' => "$^{+}$".into(),
            '₋' => "$_{-}$".into(),
            '₊' => "$_{+}$".into(),
            'ₓ' => "$_x$".into(),
            '′' => "$'$".into(),
            '″' => "$''$".into(),
            _ => match (name, place_in("⁰¹²³⁴⁵⁶⁷⁸⁹"), place_in("₀₁₂₃₄₅₆₇₈₉")) {
                (Some(name), ..) => format!("$\\{name}$"),
                (_, Some(digit), _) => format!("$^{digit}$"),
                (.., Some(digit)) => format!("$_{digit}$"),
                _ => c.into(),
            },
        };
    }
    out
}

/// The shortest digits that read back as this number. JavaScript's JSON has no −0, so neither has this.
pub fn exact(value: f64) -> String {
    let text = format!("{:?}", value + 0.0);
    text.strip_suffix(".0").map_or_else(|| text.clone(), String::from)
}

/// For LaTeX's mathematics, from a number such as `1.5e-7`.
pub fn with_power_of_ten(number: &str) -> String {
    match number.split_once('e') {
        Some((digits, exponent)) => format!("{digits} \\times 10^{{{exponent}}}"),
        None => number.into(),
    }
}
