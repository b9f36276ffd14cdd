//! What is known of GAP's functions, and how they are found in a statement.

pub(super) const GROUP_FUNCTIONS: [&str; 3] = ["Group", "GroupByGenerators", "GroupWithGenerators"];

/// These show their argument, or elements that generate it.
const SHOWING: &str = "Print PrintObj PrintArray Display View ViewObj GeneratorsOfGroup MinimalGeneratingSet \
    SmallGeneratingSet Elements AsList AsSet AsSSortedList";

/// These change none of their arguments and give no group, and neither do those that begin with `Is` or `Nr`.
const QUERIES: &str = "Size Order Length Exponent Index IdGroup IdSmallGroup StructureDescription \
    AbelianInvariants ConjugacyClasses CharacterTable CharacterDegrees Irr MolienSeries NaturalCharacter \
    DimensionOfMatrixGroup DimensionsMat FieldOfMatrixGroup Determinant DeterminantMat Trace TraceMat Rank \
    RankMat Eigenvalues CharacteristicPolynomial MinimalPolynomial Inverse TransposedMat One Random \
    LogTo PrintTo AppendTo LoadPackage SizeScreen E ER Sqrt sqrt cos sin";

/// These run other code, or bind names.
const BINDING: &str = "Read Reread ReadAsFunction ReadPackage EvalString Unbind BindGlobal UnbindGlobal";

/// These give another group in place of their argument, and not a part of it.
const MAPPING: &str = "Image Images ImagesSource Range List";

pub(super) fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

pub(super) fn is_query(function: &str) -> bool {
    let has_prefix =
        |prefix| function.strip_prefix(prefix).is_some_and(|rest| rest.starts_with(char::is_uppercase));
    has_prefix("Is") || has_prefix("Nr") || is_among(SHOWING, function) || is_among(QUERIES, function)
}

pub(super) fn is_binding(function: &str) -> bool {
    is_among(BINDING, function)
}

pub(super) fn is_mapping(function: &str) -> bool {
    is_among(MAPPING, function) || GROUP_FUNCTIONS.contains(&function)
}

/// The word that `text` begins with, which may be empty, and the rest.
pub(super) fn first_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c| !continues_name(c)).unwrap_or(text.len()))
}

/// Each word, with whether it is called as a function.
pub(super) fn words(mut text: &str) -> impl Iterator<Item = (&str, bool)> {
    std::iter::from_fn(move || {
        let word;
        (word, text) = first_word(&text[text.find(continues_name)?..]);
        Some((word, text.trim_start().starts_with('(')))
    })
}

/// The function that the code begins with, and what follows its `(`.
pub(super) fn call(code: &str) -> Option<(&str, &str)> {
    let (function, rest) = first_word(code);
    Some((function, rest.strip_prefix('(')?)).filter(|_| !function.is_empty())
}

/// What the code is about: G, for `Print(GeneratorsOfGroup(G), "\n")`. Strings are empty in it.
pub(super) fn subject(mut code: &str) -> &str {
    while let Some((function, rest)) = call(code)
        && is_among(SHOWING, function)
        && let Some(arguments) = rest.strip_suffix(')')
    {
        code = arguments.trim_start_matches("\"\",").trim_end_matches(",\"\"");
    }
    code
}
