//! A page as LaTeX, to be read into a paper with `\input`.

use super::page::{Block, Cell, Page};
use super::printed::{Piece, in_ascii, is_greek, pieces};

/// The share of the line that a table's last column gets at least, and that one character takes.
const NARROWEST: f64 = 0.25;
const CHARACTER: f64 = 0.013;

pub(crate) fn render(page: &Page) -> String {
    let mut text =
        format!("% Needs \\usepackage{{amsmath,amssymb,longtable}}.\n\\subsection*{{{}}}\n", page.title);
    for block in &page.blocks {
        text += "\n";
        text += &match block {
            Block::Facts(facts) => table(
                &[],
                facts.iter().map(|(label, fact)| (vec![label.len()], [(*label).into(), cell(fact)].into())),
            ),
            Block::Table(heading, columns, rows) => {
                let rows =
                    rows.iter().map(|row| (row.iter().map(width).collect(), row.iter().map(cell).collect()));
                format!("\\subsubsection*{{{heading}}}\n{}", table(columns, rows))
            }
            Block::List(heading, items) => {
                let items: String = items.iter().map(|item| format!("\\item {}\n", cell(item))).collect();
                format!(
                    "\\subsubsection*{{{heading}}}\n\\begin{{enumerate}}\\raggedright\n{items}\\end{{enumerate}}\n"
                )
            }
            Block::Paragraph(paragraph) => format!("{paragraph}\n"),
            Block::Remark(remark) => escape(remark) + "\n",
        };
    }
    text
}

/// Each row comes with the number of characters in its cells. The last column gets what is left.
fn table(columns: &[&str], rows: impl Iterator<Item = (Vec<usize>, Vec<String>)>) -> String {
    let (widths, rows): (Vec<_>, Vec<Vec<String>>) = rows.unzip();
    let before = rows.first().map_or(0, |row| row.len() - 1);
    let widest =
        |k: usize| widths.iter().map(|row| row[k]).chain(columns.get(k).map(|name| name.len())).max();
    let taken: usize = (0..before).filter_map(widest).map(|characters| characters + 3).sum();
    let rest = (0.95 - CHARACTER * taken as f64).max(NARROWEST);
    let mut text = format!("\\begin{{longtable}}[l]{{{}p{{{rest:.2}\\linewidth}}}}\n", "l".repeat(before));
    if !columns.is_empty() {
        text += &format!("{} \\\\ \\hline \\endhead\n", columns.join(" & "));
    }
    for row in rows {
        text += &format!("{} & \\raggedright {} \\tabularnewline\n", row[..before].join(" & "), row[before]);
    }
    text + "\\end{longtable}\n"
}

fn width(cell: &Cell) -> usize {
    match cell {
        Cell::Words(text)
        | Cell::Verbatim(text)
        | Cell::Formula(text)
        | Cell::Structure(text)
        | Cell::Quotient(text, _) => text.len(),
        Cell::Matrix(matrix) => matrix.row(0).iter().map(|entry| entry.len() + 2).sum(),
    }
}

fn cell(cell: &Cell) -> String {
    let math = match cell {
        Cell::Words(text) => return text.clone(),
        Cell::Verbatim(text) => return escape(text),
        Cell::Formula(text) => formula(text),
        Cell::Quotient(above, below) => {
            format!("({}) \\allowbreak \\big/ \\big({}\\big)", formula(above), formula(below))
        }
        Cell::Matrix(matrix) => {
            let row = |row: &[String]| row.iter().map(|entry| formula(entry)).collect::<Vec<_>>().join(" & ");
            let rows: Vec<String> = matrix.rows().map(row).collect();
            format!("\\left(\\begin{{smallmatrix}} {} \\end{{smallmatrix}}\\right)", rows.join(" \\\\ "))
        }
        Cell::Structure(text) => pieces(text).map(structure).collect(),
    };
    format!("${math}$")
}

fn escape(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '<' | '>' | '|' => format!("${c}$"),
        '^' | '~' => format!("\\{c}{{}}"),
        _ => c.into(),
    };
    in_ascii(text).chars().map(escape).collect()
}

fn formula(text: &str) -> String {
    pieces(text).map(notation).collect()
}

fn notation(piece: Piece) -> String {
    match piece {
        Piece::Name(text) => name(text),
        Piece::Integer(digits) => digits.into(),
        Piece::Fraction(above, below) => format!("\\tfrac{{{above}}}{{{below}}}"),
        Piece::Root(order, 1) => format!("\\zeta_{{{order}}}"),
        Piece::Root(order, exponent) => format!("\\zeta_{{{order}}}^{{{exponent}}}"),
        Piece::Exponent(digits) => format!("^{{{digits}}}"),
        Piece::Other('*') => " ".into(),
        Piece::Other(symbol) => symbol.into(),
    }
}

fn structure(piece: Piece) -> String {
    match piece {
        Piece::Name("Z") => "\\mathbb{Z}".into(),
        Piece::Name("QQ") => "\\mathbb{Q}".into(),
        Piece::Name("GF") => "\\mathrm{GF}".into(),
        Piece::Name("x") => "\\times".into(),
        _ => notation(piece),
    }
}

/// Digits at the end become an index. Underscores are kept, so that different names stay different.
fn name(text: &str) -> String {
    let text = in_ascii(text);
    let (stem, index) = text.split_at(text.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let stem = match stem.len() {
        1 if stem != "_" => stem.into(),
        _ if is_greek(stem) => format!("{{\\{stem}}}"),
        _ => format!("\\mathit{{{}}}", stem.replace('_', "\\_")),
    };
    if index.is_empty() { stem } else { format!("{stem}_{{{index}}}") }
}
