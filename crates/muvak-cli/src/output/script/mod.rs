//! Scripts for other computer algebra systems.
//!
//! Every script defines the same objects under the same names. A [`System`] knows only how each kind
//! of object is spelled.

mod macaulay2;
mod magma;
mod names;
mod oscar;
mod sage;
mod singular;

use std::any::Any;
use std::fmt::Display;

use muvak_field::{CyclotomicField, Field, Matrix, Span};
use muvak_groebner::MonomialOrder;
use muvak_poly::{Grading, PolynomialRing};

pub(super) use {macaulay2::Macaulay2, magma::Magma, oscar::Oscar, sage::Sage, singular::Singular};

use names::Translator;

/// The objects to define. Polynomials and numbers are in the input syntax.
pub(crate) struct Script {
    title: String,
    field: Coefficients,
    /// Those of the ring `P`.
    variables: Vec<String>,
    pub(crate) ordering: Option<MonomialOrder>,
    /// `G`.
    pub(crate) matrices: Vec<Matrix<String>>,
    /// `J`, the ideal that the algebra's ambient ring is a quotient by.
    pub(crate) quotient: Vec<String>,
    /// `F`.
    pub(crate) polynomials: Option<Vec<String>>,
    /// Whether `I` is the ideal of `F`.
    pub(crate) is_ideal: bool,
    /// Single elements of `P`, with their names.
    pub(crate) elements: Vec<(&'static str, String)>,
    pub(crate) presentation: Option<Presentation>,
}

/// The ring `R`, with the map `phi` that sends its first variables to `F` and the others to 1.
pub(crate) struct Presentation {
    pub(crate) variables: Vec<String>,
    pub(crate) grading: Grading,
    /// `I`, if it is known.
    pub(crate) relations: Option<Vec<String>>,
    /// Single elements of `R`, with their names.
    pub(crate) elements: Vec<(&'static str, String)>,
}

pub(super) enum Coefficients {
    Rational,
    Prime(u32),
    /// Q(E(n)), with the name that E(n) gets and its minimal polynomial in that name.
    Cyclotomic {
        conductor: u32,
        root: String,
        minimal_polynomial: String,
    },
}

/// An ordering, in the terms that the systems have for it.
pub(super) enum Ordering {
    Lex,
    DegLex,
    DegRevLex,
    /// A square matrix, and whether the ordering is global.
    Weights(Vec<Vec<i64>>, bool),
}

/// The syntax of one system. Each method gives whole statements, and `ring` is the last ring defined.
pub(super) trait System {
    fn comment(&self) -> &'static str;
    fn field(&self, field: &Coefficients) -> String;
    /// Defines `P`.
    fn ring(&self, field: &Coefficients, variables: &[String], ordering: &Ordering) -> String;
    /// Defines `R`, and `moduli` and `degs` unless the grading is trivial.
    fn graded_ring(&self, field: &Coefficients, variables: &[String], grading: &Grading) -> String;
    /// Defines `G`.
    fn matrices(&self, matrices: &[Matrix<String>]) -> String;
    /// Defines `F`.
    fn list(&self, polynomials: &[String]) -> String;
    fn ideal(&self, name: &str, ring: &str, generators: &[String]) -> String;
    /// Defines `I` as the ideal of `F`.
    fn ideal_of_list(&self) -> String;
    fn element(&self, name: &str, ring: &str, polynomial: &str) -> String;
    /// Defines `phi`, given the length of `F` and the number of variables that go to 1.
    fn map(&self, listed: usize, ones: usize) -> String;

    /// The sign between the integers of an exact fraction.
    fn fraction_bar(&self) -> &'static str {
        "/"
    }

    /// Whether a name of one letter and then digits and underscores means something else.
    fn claims(&self, _name: &str) -> bool {
        false
    }
}

impl Script {
    pub(crate) fn new<F: Field>(title: &str, ring: &PolynomialRing<F>) -> Self {
        Self {
            title: title.replace('$', ""),
            field: Coefficients::of(ring.field()),
            variables: ring.names().to_vec(),
            ordering: None,
            matrices: Vec::new(),
            quotient: Vec::new(),
            polynomials: None,
            is_ideal: false,
            elements: Vec::new(),
            presentation: None,
        }
    }

    /// Comments with the statements that they are about.
    fn sections(&self, system: &dyn System, names: &Translator) -> Vec<(&'static str, String)> {
        let ordering = self.ordering.as_ref().map_or(Ordering::DegRevLex, Ordering::of);
        let ring = system.ring(&self.field, &names.all(&self.variables), &ordering);
        let mut sections = vec![("The field, and the polynomial ring P.", system.field(&self.field) + &ring)];
        if !self.matrices.is_empty() {
            let matrices: Vec<_> =
                self.matrices.iter().map(|matrix| matrix.map(|entry| names.one(entry))).collect();
            sections.push((
                "Generators of the group. A matrix g sends f(x) to f(gx).",
                system.matrices(&matrices),
            ));
        }
        if !self.quotient.is_empty() {
            sections.push(("The algebra lies in P/J.", system.ideal("J", "P", &names.all(&self.quotient))));
        }
        if let Some(polynomials) = &self.polynomials {
            let ideal = if self.is_ideal { system.ideal_of_list() } else { String::new() };
            let elements: String =
                self.elements.iter().map(|(name, f)| system.element(name, "P", &names.one(f))).collect();
            sections.push((
                "The generators' polynomials.",
                system.list(&names.all(polynomials)) + &ideal + &elements,
            ));
        }
        if let Some(presentation) = self.presentation.as_ref().filter(|ring| !ring.variables.is_empty()) {
            sections.extend(self.presentation_sections(presentation, system, names));
        }
        sections
    }

    fn presentation_sections(
        &self,
        Presentation { variables, grading, relations, elements }: &Presentation,
        system: &dyn System,
        names: &Translator,
    ) -> Vec<(&'static str, String)> {
        let ring = system.graded_ring(&self.field, &names.all(variables), grading);
        let elements: String =
            elements.iter().map(|(name, h)| system.element(name, "R", &names.one(h))).collect();
        let mut sections = vec![("The graded ring R, with a variable for each generator.", ring + &elements)];
        if let Some(relations) = relations {
            sections.push(("The ideal of relations.", system.ideal("I", "R", &names.all(relations))));
        }
        let listed = self.polynomials.as_ref().map_or(0, Vec::len);
        let map = system.map(listed, variables.len() - listed);
        sections.push(("The map from R to P that sends the first variables to F, and any others to 1.", map));
        sections
    }
}

/// `warning` says that the result is partial.
pub(super) fn render(system: &dyn System, script: Option<&Script>, warning: Option<String>) -> String {
    let comment = |line: &str| format!("{} {line}\n", system.comment());
    let Some(script) = script else { return comment(&warning.unwrap_or_default()) };
    let names = Translator::new(system, script);
    let notes = [format!("{}, from muvak.", script.title)].into_iter().chain(warning).chain(names.notes());
    let mut text: String = notes.map(|note| comment(&note)).collect();
    for (about, statements) in script.sections(system, &names) {
        text.extend(["\n", &comment(about), &statements]);
    }
    text
}

impl Coefficients {
    fn of<F: Field>(field: &F) -> Self {
        match (field as &dyn Any).downcast_ref::<CyclotomicField>() {
            None => Self::Prime(field.characteristic()),
            Some(field) if field.degree() == 1 => Self::Rational,
            Some(field) => {
                let (conductor, root) = (field.conductor(), format!("E{}", field.conductor()));
                let ring = PolynomialRing::rational([&root]).expect("the name is an identifier");
                let zeta =
                    field.root_of_unity(conductor.into()).expect("a field holds its own root of unity");
                let lower = field.pow(&zeta, field.degree() as u64).numerator();
                let lower = ring.sum_of_terms((0..).zip(&lower).map(|(k, a)| ([k], field.big_integer(a))));
                let minimal_polynomial =
                    ring.format(&ring.sub(&ring.monomial(&[field.degree() as u32]), &lower));
                Self::Cyclotomic { conductor, root, minimal_polynomial }
            }
        }
    }
}

impl Ordering {
    fn of(order: &MonomialOrder) -> Self {
        match super::ordering_name(order) {
            Some("lex") => Self::Lex,
            Some("deglex") => Self::DegLex,
            Some("degrevlex") => Self::DegRevLex,
            _ => Self::by_weights(order),
        }
    }

    fn by_weights(order: &MonomialOrder) -> Self {
        // A row that depends on those above it never breaks a tie.
        let (field, mut span) = (CyclotomicField::rationals(), Span::new(order.variable_count()));
        let is_new =
            |row: &&[i64]| span.insert(&field, &row.iter().map(|&a| field.integer(a)).collect::<Vec<_>>());
        Self::Weights(order.matrix().rows().filter(is_new).map(<[i64]>::to_vec).collect(), order.is_global())
    }
}

fn commas(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// Items on lines of their own, to stand between brackets.
fn lines(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| format!("\n  {item}")).collect();
    if items.is_empty() { String::new() } else { items.join(",") + "\n" }
}

/// A list of lists, with these brackets.
fn nested<T: Display>(rows: impl IntoIterator<Item = impl AsRef<[T]>>, [open, close]: [char; 2]) -> String {
    format!(
        "{open}{}{close}",
        commas(rows.into_iter().map(|row| format!("{open}{}{close}", commas(row.as_ref()))))
    )
}
