//! Names of symbols as text that plain pdfLaTeX sets, and back.

/// The characters that mean something to TeX.
const SPECIAL: [(char, &str); 16] = [
    ('\\', "\\textbackslash{}"),
    ('~', "\\textasciitilde{}"),
    ('^', "\\textasciicircum{}"),
    ('<', "\\textless{}"),
    ('>', "\\textgreater{}"),
    ('|', "\\textbar{}"),
    ('[', "{[}"),
    (']', "{]}"),
    ('*', "{*}"),
    ('&', "\\&"),
    ('%', "\\%"),
    ('$', "\\$"),
    ('#', "\\#"),
    ('_', "\\_"),
    ('{', "\\{"),
    ('}', "\\}"),
];

/// The characters that LaTeX has in mathematics with no package, each before its command.
const MATHEMATICS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta \
    ϑvartheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi \
    ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega \
    ♠spadesuit ♡heartsuit ♢diamondsuit ♣clubsuit ∞infty ∅emptyset ℵaleph ℓell ×times ÷div ±pm ∓mp \
    •bullet ∘circ ⋆star ∗ast ⋄diamond ○bigcirc △bigtriangleup ▽bigtriangledown ◁triangleleft \
    ▷triangleright ⊕oplus ⊖ominus ⊗otimes ⊙odot ←leftarrow →rightarrow ↑uparrow ↓downarrow \
    ↔leftrightarrow †dagger ‡ddagger ♭flat ♮natural ♯sharp ⊤top ⊥bot ∧wedge ∨vee ∩cap ∪cup ¬neg \
    ∂partial ∇nabla √surd ≤leq ≥geq";

/// Characters that are set as a near likeness. The braces keep each apart when it is read back.
const LIKENESSES: [(char, &str); 23] = [
    ('♥', "${\\heartsuit}$"),
    ('♦', "${\\diamondsuit}$"),
    ('♤', "${\\spadesuit}$"),
    ('♧', "${\\clubsuit}$"),
    ('★', "${\\star}$"),
    ('●', "${\\bullet}$"),
    ('µ', "${\\mu}$"),
    ('ο', "${{o}}$"),
    ('Α', "${\\mathrm A}$"),
    ('Β', "${\\mathrm B}$"),
    ('Ε', "${\\mathrm E}$"),
    ('Ζ', "${\\mathrm Z}$"),
    ('Η', "${\\mathrm H}$"),
    ('Ι', "${\\mathrm I}$"),
    ('Κ', "${\\mathrm K}$"),
    ('Μ', "${\\mathrm M}$"),
    ('Ν', "${\\mathrm N}$"),
    ('Ο', "${\\mathrm O}$"),
    ('Ρ', "${\\mathrm P}$"),
    ('Τ', "${\\mathrm T}$"),
    ('Χ', "${\\mathrm X}$"),
    ('²', "${}^2$"),
    ('³', "${}^3$"),
];

/// How a character that the standard fonts lack begins. Its number and a brace follow.
const NUMBERED: &str = "{\\tiny U+";

fn commands() -> impl Iterator<Item = (char, &'static str)> {
    MATHEMATICS.split(' ').filter_map(|entry| {
        let mut characters = entry.chars();
        Some((characters.next()?, characters.as_str()))
    })
}

/// Whether pdfLaTeX sets a character as it stands, in its default fonts.
fn is_native(c: char) -> bool {
    c.is_ascii()
        || ('À'..='ÿ').contains(&c) && !"ÐÞðþ".contains(c)
        || "ĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž£§¶©°€".contains(c)
}

pub(crate) fn latex_text(name: &str) -> String {
    let mut text = String::new();
    for c in name.chars() {
        if let Some((_, escape)) = SPECIAL.iter().chain(&LIKENESSES).find(|(own, _)| *own == c) {
            text += escape;
        } else if c.is_ascii() {
            text.push(c);
        } else if let Some((_, command)) = commands().find(|(own, _)| *own == c) {
            text += &format!("$\\{command}$");
        } else if is_native(c) {
            text.push(c);
        } else {
            text += &format!("{NUMBERED}{:04X}}}", u32::from(c));
        }
    }
    text
}

/// About how many characters wide a name is set.
pub(crate) fn set_width(name: &str) -> usize {
    let width =
        |c: char| if latex_text(c.encode_utf8(&mut [0; 4])).starts_with(NUMBERED) { 5 } else { 1 };
    name.chars().map(width).sum()
}

/// The character that LaTeX code starts by spelling out, and the length of that code in bytes.
pub fn latex_character_at(text: &str) -> Option<(char, usize)> {
    if !text.starts_with(['\\', '{', '$']) {
        return None;
    }
    let mut escapes = SPECIAL.iter().chain(&LIKENESSES);
    if let Some((character, escape)) = escapes.find(|(_, escape)| text.starts_with(escape)) {
        return Some((*character, escape.len()));
    }
    if let Some(rest) = text.strip_prefix(NUMBERED) {
        let length = rest.bytes().take(7).position(|byte| byte == b'}')?;
        let character = char::from_u32(u32::from_str_radix(&rest[..length], 16).ok()?)?;
        return Some((character, NUMBERED.len() + length + 1));
    }
    let rest = text.strip_prefix('\\')?;
    let name = &rest[..rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len())];
    commands()
        .find(|(_, command)| *command == name)
        .map(|(character, _)| (character, name.len() + 1))
}
