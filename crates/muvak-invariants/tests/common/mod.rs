//! Reading groups from text and from the fixtures.

// Each test program uses a part of this.
#![allow(dead_code)]

use std::path::{Path, PathBuf};

use muvak_field::{Cyclotomic, CyclotomicField, Matrix};
use muvak_invariants::{Generators, GroupError, Limits, MatrixGroup};
use muvak_poly::Expression;
use num_integer::Integer;

/// Matrices written as `a, b; c, d`.
pub(crate) fn matrices(texts: &[impl AsRef<str>]) -> (CyclotomicField, Vec<Matrix<Cyclotomic>>) {
    let read = |text: &str| {
        let entry = |text| Expression::parse(text, &[]).unwrap();
        let rows: Vec<Vec<_>> = text.split(';').map(|row| row.split(',').map(entry).collect()).collect();
        Matrix::from_rows(rows[0].len(), rows)
    };
    let written: Vec<_> = texts.iter().map(|text| read(text.as_ref())).collect();
    let conductor = written.iter().flat_map(Matrix::entries).fold(1, |n, a| n.lcm(&a.conductor()));
    let field = CyclotomicField::new(conductor).unwrap();
    let matrices = written.iter().map(|m| m.map(|a| a.evaluate_number(&field).unwrap())).collect();
    (field, matrices)
}

pub(crate) fn group(texts: &[&str]) -> Result<MatrixGroup, GroupError> {
    let (field, matrices) = matrices(texts);
    MatrixGroup::new(&field, matrices)
}

pub(crate) fn generate(generators: &Generators) -> MatrixGroup {
    MatrixGroup::new(generators.field(), generators.matrices().to_vec()).unwrap()
}

pub(crate) fn undoubled(name: &str) -> MatrixGroup {
    generate(&Generators::named(name, &Limits::default()).unwrap())
}

pub(crate) fn permutation_group(permutations: &[&str]) -> MatrixGroup {
    generate(&Generators::from_permutations(permutations, None, &Limits::default()).unwrap())
}

/// The input files of a folder of fixtures.
pub(crate) fn fixtures(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures").join(folder);
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    paths.sort();
    assert!(!paths.is_empty());
    paths
}

pub(crate) fn read_group(path: &Path) -> MatrixGroup {
    let file: toml::Table = std::fs::read_to_string(path).unwrap().parse().unwrap();
    let join = |list: &toml::Value, separator, item: &dyn Fn(&toml::Value) -> String| {
        list.as_array().unwrap().iter().map(item).collect::<Vec<_>>().join(separator)
    };
    let text = |matrix| join(matrix, ";", &|row| join(row, ",", &|a| a.to_string().replace('"', "")));
    let (field, matrices) =
        matrices(&file["generators"].as_array().unwrap().iter().map(text).collect::<Vec<_>>());
    let generators = Generators::new(&field, matrices, &Limits::default()).unwrap();
    generate(&if file.contains_key("symplectic_double") { generators.double() } else { generators })
}
