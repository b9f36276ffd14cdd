//! SageMath. Its rings have no grading by a group, so the degrees are given beside the ring.

use muvak_field::Matrix;
use muvak_poly::Grading;

use super::system::{Coefficients, Ordering, System, commas, lines, nested, rows};

const BRACKETS: [char; 2] = ['[', ']'];

pub(crate) struct Sage;

/// The number of variables is given, so that the ring is multivariate even if there is only one.
fn ring(name: &str, variables: &[String], ordering: &str) -> String {
    format!("{name}.<{}> = PolynomialRing(K, {}, order={ordering})\n", commas(variables), variables.len())
}

impl System for Sage {
    fn comment(&self) -> &'static str {
        "#"
    }

    fn field(&self, field: &Coefficients) -> String {
        match field {
            Coefficients::Rational => "K = QQ\n".into(),
            Coefficients::Prime(prime) => format!("K = GF({prime})\n"),
            Coefficients::Cyclotomic { conductor, root, .. } => {
                format!("K.<{root}> = CyclotomicField({conductor})\n")
            }
        }
    }

    fn ring(&self, _: &Coefficients, variables: &[String], ordering: &Ordering) -> String {
        let ordering = match ordering {
            Ordering::Lex => "'lex'",
            Ordering::DegLex => "'deglex'",
            Ordering::DegRevLex => "'degrevlex'",
            Ordering::Weights(rows, _) => &format!("TermOrder(matrix(ZZ, {}))", nested(rows, BRACKETS)),
        };
        ring("P", variables, ordering)
    }

    fn graded_ring(&self, _: &Coefficients, variables: &[String], grading: &Grading) -> String {
        let (ring, moduli) = (ring("R", variables, "'degrevlex'"), grading.group().moduli());
        if moduli.is_empty() {
            return ring;
        }
        format!("{ring}moduli = [{}]\ndegs = {}\n", commas(moduli), nested(grading.degrees(), BRACKETS))
    }

    fn matrices(&self, matrices: &[Matrix<String>]) -> String {
        format!(
            "G = [{}]\n",
            lines(matrices.iter().map(|g| format!("matrix(K, {})", nested(g.rows(), BRACKETS))))
        )
    }

    fn list(&self, polynomials: &[String]) -> String {
        format!("F = [{}]\n", lines(polynomials.iter().map(|f| format!("P({f})"))))
    }

    fn ideal(&self, name: &str, ring: &str, generators: &[String]) -> String {
        format!("{name} = {ring}.ideal([{}])\n", lines(generators))
    }

    fn ideal_of_list(&self) -> String {
        "I = P.ideal(F)\n".into()
    }

    fn element(&self, name: &str, ring: &str, polynomial: &str) -> String {
        format!("{name} = {ring}({polynomial})\n")
    }

    fn map(&self, _: usize, ones: usize) -> String {
        let rest = if ones == 0 { String::new() } else { format!(" + [P(1)] * {ones}") };
        format!("phi = R.hom(F{rest}, P)\n")
    }

    fn vectors(&self, name: &str, vectors: &[Vec<i64>]) -> String {
        format!("{name} = [{}]\n", rows(vectors, BRACKETS))
    }

    fn cone(&self, name: &str, normals: &str) -> String {
        format!("{name} = Cone({normals}, lattice=ToricLattice(len({normals}[0])).dual()).dual()\n")
    }

    fn fan(&self, chambers: &[Vec<usize>], smooth: &[u8], _: usize) -> String {
        format!(
            "fanCones = [{}]\nsmoothModels = [{}]\ngitFan = Fan(fanCones, fanRays, check=False)\n",
            rows(chambers, BRACKETS),
            commas(smooth),
        )
    }
}
