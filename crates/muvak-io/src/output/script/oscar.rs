//! OSCAR, in Julia.

use muvak_field::Matrix;
use muvak_poly::Grading;

use super::system::{Coefficients, Ordering, System, commas, from_one, lines, nested, rows};

pub(crate) struct Oscar;

/// The two sides of `R, (x, y,) = function(K, ["x", "y"])`.
fn declare(variables: &[String]) -> (String, String) {
    (
        format!("({},)", commas(variables)),
        format!("[{}]", commas(variables.iter().map(|name| format!("\"{name}\"")))),
    )
}

fn vector(ring: &str, polynomials: &[String]) -> String {
    format!("elem_type({ring})[{}]", lines(polynomials.iter().map(|f| format!("{ring}({f})"))))
}

impl System for Oscar {
    fn comment(&self) -> &'static str {
        "#"
    }

    fn field(&self, field: &Coefficients) -> String {
        let field = match field {
            Coefficients::Rational => "K = QQ".into(),
            Coefficients::Prime(prime) => format!("K = GF({prime})"),
            Coefficients::Cyclotomic { conductor, root, .. } => {
                format!("K, {root} = cyclotomic_field({conductor}, \"{root}\")")
            }
        };
        format!("using Oscar\n{field}\n")
    }

    /// An ordering is an object of its own here, which functions take as `ordering = ord`.
    fn ring(&self, _: &Coefficients, variables: &[String], ordering: &Ordering) -> String {
        let (generators, names) = declare(variables);
        let ordering = match ordering {
            Ordering::Lex => "lex(P)",
            Ordering::DegLex => "deglex(P)",
            Ordering::DegRevLex => "degrevlex(P)",
            Ordering::Weights(rows, _) => {
                &format!("matrix_ordering(P, matrix(ZZ, {0}, {0}, [{1}]))", rows.len(), commas(rows.concat()))
            }
        };
        format!("P, {generators} = polynomial_ring(K, {names})\nord = {ordering}\n")
    }

    fn graded_ring(&self, _: &Coefficients, variables: &[String], grading: &Grading) -> String {
        let ((generators, names), moduli) = (declare(variables), grading.group().moduli());
        if moduli.is_empty() {
            return format!("R, {generators} = polynomial_ring(K, {names})\n");
        }
        format!(
            "moduli = [{}]\ndegs = {}\ndegree_group = abelian_group(moduli)\n\
             R, {generators} = grade(polynomial_ring(K, {names})[1], [degree_group(entry) for entry in degs])\n",
            commas(moduli),
            nested(grading.degrees(), ['[', ']']),
        )
    }

    fn matrices(&self, matrices: &[Matrix<String>]) -> String {
        let matrix = |g: &Matrix<String>| {
            format!(
                "matrix(K, {0}, {0}, [{1}])",
                g.height(),
                commas(g.entries().iter().map(|a| format!("K({a})")))
            )
        };
        format!("G = [{}]\n", lines(matrices.iter().map(matrix)))
    }

    fn list(&self, polynomials: &[String]) -> String {
        format!("F = {}\n", vector("P", polynomials))
    }

    fn ideal(&self, name: &str, ring: &str, generators: &[String]) -> String {
        format!("{name} = ideal({ring}, {})\n", vector(ring, generators))
    }

    fn ideal_of_list(&self) -> String {
        "I = ideal(P, F)\n".into()
    }

    fn element(&self, name: &str, ring: &str, polynomial: &str) -> String {
        format!("{name} = {ring}({polynomial})\n")
    }

    fn map(&self, _: usize, ones: usize) -> String {
        let images = if ones == 0 { "F".into() } else { format!("vcat(F, fill(one(P), {ones}))") };
        format!("phi = hom(R, P, {images})\n")
    }

    fn vectors(&self, name: &str, vectors: &[Vec<i64>]) -> String {
        let (height, width) = (vectors.len(), vectors[0].len());
        format!("{name} = matrix(ZZ, {height}, {width}, [{}])\n", lines(vectors.iter().map(commas)))
    }

    /// Normals point outward here.
    fn cone(&self, name: &str, normals: &str) -> String {
        format!("{name} = cone_from_inequalities(-{normals})\n")
    }

    fn fan(&self, chambers: &[Vec<usize>], smooth: &[u8], _: usize) -> String {
        format!(
            "fanCones = [{}]\nsmoothModels = [{}]\n\
             gitFan = polyhedral_fan(IncidenceMatrix(fanCones), fanRays; non_redundant = true)\n",
            rows(&from_one(chambers), ['[', ']']),
            commas(smooth),
        )
    }

    fn fraction_bar(&self) -> &'static str {
        "//"
    }
}
