//! Finishing a leading ideal with S-polynomials.
//!
//! The generators of an ideal come in low degrees, but some elements of its Gröbner basis come very
//! late, where pieces are large and listing them is dear. So once the relations found probably
//! generate, take their initial forms, set to 0 some elements Y, the *cut*, and complete what is left,
//! which is sparse and of smaller dimension.
//!
//! That gives an upper bound for the series of Q/(Y), where Q is the quotient by all initial forms.
//! The series of Q/(Y), divided by ∏(1 − y), is at least that of Q. So if the bound reaches the
//! known series, then Y is a regular sequence, the relations found generate, and the new standard
//! monomials are a basis of Q over K\[Y\]. Otherwise nothing is concluded. If Y is made of the variables
//! that the ordering puts last, the leading ideal is moreover the one that listing would have found.

mod agenda;
mod buchberger;
mod cut;
mod deficit;
mod hunt;
mod marks;
mod odds;
mod pace;
mod piece;
mod products;
mod rewriting;
mod rules;
mod setting;
mod shelves;
mod walk;

pub(super) use cut::InitialIdeal;
pub(super) use setting::Cut;
pub(super) use walk::walk;
