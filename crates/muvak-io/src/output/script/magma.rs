//! Magma. Its rings have no grading by a group, so the degrees are given beside the ring.

use muvak_field::Matrix;
use muvak_poly::Grading;

use super::system::{Coefficients, Ordering, System, commas, from_one, lines, nested, rows};

const BRACKETS: [char; 2] = ['[', ']'];

pub(crate) struct Magma;

fn ring(name: &str, variables: &[String], ordering: &str) -> String {
    format!("{name}<{}> := PolynomialRing(K, {}, {ordering});\n", commas(variables), variables.len())
}

impl System for Magma {
    fn comment(&self) -> &'static str {
        "//"
    }

    fn field(&self, field: &Coefficients) -> String {
        match field {
            Coefficients::Rational => "K := Rationals();\n".into(),
            Coefficients::Prime(prime) => format!("K := GF({prime});\n"),
            Coefficients::Cyclotomic { conductor, root, .. } => {
                format!("K<{root}> := CyclotomicField({conductor});\n")
            }
        }
    }

    /// Magma's weights may not be negative, so such an ordering is only written down.
    fn ring(&self, _: &Coefficients, variables: &[String], ordering: &Ordering) -> String {
        match ordering {
            Ordering::Lex => ring("P", variables, "\"lex\""),
            Ordering::DegLex => ring("P", variables, "\"glex\""),
            Ordering::DegRevLex => ring("P", variables, "\"grevlex\""),
            Ordering::Weights(rows, _) if rows.iter().flatten().all(|&weight| weight >= 0) => {
                ring("P", variables, &format!("\"weight\", [{}]", commas(rows.concat())))
            }
            Ordering::Weights(rows, _) => format!(
                "{}// The result is for the ordering with this matrix, which is not that of P.\nord := Matrix({});\n",
                ring("P", variables, "\"grevlex\""),
                nested(rows, BRACKETS),
            ),
        }
    }

    fn graded_ring(&self, _: &Coefficients, variables: &[String], grading: &Grading) -> String {
        let (ring, moduli) = (ring("R", variables, "\"grevlex\""), grading.group().moduli());
        if moduli.is_empty() {
            return ring;
        }
        format!("{ring}moduli := [{}];\ndegs := {};\n", commas(moduli), nested(grading.degrees(), BRACKETS))
    }

    fn matrices(&self, matrices: &[Matrix<String>]) -> String {
        let matrix =
            |g: &Matrix<String>| format!("Matrix(K, {0}, {0}, [K | {1}])", g.height(), commas(g.entries()));
        format!("G := [{}];\n", lines(matrices.iter().map(matrix)))
    }

    fn list(&self, polynomials: &[String]) -> String {
        format!("F := [P |{}];\n", lines(polynomials))
    }

    fn ideal(&self, name: &str, ring: &str, generators: &[String]) -> String {
        format!("{name} := ideal<{ring} | [{ring} |{}]>;\n", lines(generators))
    }

    fn ideal_of_list(&self) -> String {
        "I := ideal<P | F>;\n".into()
    }

    fn element(&self, name: &str, ring: &str, polynomial: &str) -> String {
        format!("{name} := {ring} ! ({polynomial});\n")
    }

    fn map(&self, _: usize, ones: usize) -> String {
        let rest = if ones == 0 { String::new() } else { format!(" cat [P | {}]", commas(vec![1; ones])) };
        format!("phi := hom<R -> P | F{rest}>;\n")
    }

    fn prepare_cones(&self, rank: usize) -> String {
        format!("classLattice := ToricLattice({rank});\n")
    }

    fn vectors(&self, name: &str, vectors: &[Vec<i64>]) -> String {
        format!("{name} := [{}];\n", rows(vectors, BRACKETS))
    }

    fn cone(&self, name: &str, normals: &str) -> String {
        format!("{name} := Dual(Cone([Dual(classLattice) ! normal : normal in {normals}]));\n")
    }

    fn fan(&self, chambers: &[Vec<usize>], smooth: &[u8], _: usize) -> String {
        format!(
            "fanCones := [{}];\nsmoothModels := [{}];\n\
             gitFan := Fan([classLattice ! ray : ray in fanRays], fanCones);\n",
            rows(&from_one(chambers), BRACKETS),
            commas(smooth),
        )
    }
}
