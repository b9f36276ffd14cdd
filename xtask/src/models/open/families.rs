//! The groups on the page, by the names that muvak knows them by.

use num_integer::Integer;

pub(super) struct Family {
    pub(super) title: &'static str,
    members: Members,
}

enum Members {
    /// Names and orders.
    Listed(&'static [(&'static str, u64)]),
    /// In `name`, a # stands for d. The order is d times `order_over_d`, and the part of d that divides `period`
    /// is that of the reflections in H.
    Series { name: &'static str, order_over_d: u64, period: u64, allows: fn(u64) -> bool },
}

pub(super) struct Group {
    pub(super) name: String,
    pub(super) order: u64,
    /// Its place in [`FAMILIES`].
    pub(super) family: usize,
    /// In a series, the index in H of the subgroup that its reflections generate.
    index: Option<u64>,
}

pub(super) const FAMILIES: [Family; 6] = [
    Family {
        title: "Cohen's primitive groups",
        members: Members::Listed(&[
            ("Cohen(O1)", 120),
            ("Cohen(O2)", 720),
            ("Cohen(O3)", 1440),
            ("Cohen(P1)", 320),
            ("Cohen(P2)", 1920),
            ("Cohen(P3)", 3840),
        ]),
    },
    series("The series E(μ_d·T)", "E(mu#T)", 24, 12, |d| d % 6 == 0),
    series("The series E(μ_d·O)", "E(mu#O)", 48, 24, |d| d % 4 == 0),
    series("The series E(μ_d·I)", "E(mu#I)", 120, 60, |d| d % 4 == 0 || d % 6 == 0 || d % 10 == 0),
    series("The series E(OT_d)", "E(OT#)", 48, 12, |d| d % 2 == 0 && d % 8 != 0),
    Family {
        title: "The exceptional subgroups of SL₃",
        members: Members::Listed(&[
            ("SL3(E)", 108),
            ("SL3(F)", 216),
            ("SL3(G)", 648),
            ("SL3(H)", 60),
            ("SL3(I)", 168),
            ("SL3(J)", 180),
            ("SL3(K)", 504),
            ("SL3(L)", 1080),
        ]),
    },
];

const fn series(
    title: &'static str,
    name: &'static str,
    order_over_d: u64,
    period: u64,
    allows: fn(u64) -> bool,
) -> Family {
    Family { title, members: Members::Series { name, order_over_d, period, allows } }
}

impl Family {
    pub(super) fn is_series(&self) -> bool {
        matches!(self.members, Members::Series { .. })
    }

    fn up_to(&self, family: usize, max_order: u64) -> Vec<Group> {
        match self.members {
            Members::Listed(groups) => groups
                .iter()
                .filter(|group| group.1 <= max_order)
                .map(|&(name, order)| Group { name: name.into(), order, family, index: None })
                .collect(),
            Members::Series { name, order_over_d, period, allows } => (1..=max_order / order_over_d)
                .filter(|&d| allows(d))
                .map(|d| Group {
                    name: name.replace('#', &d.to_string()),
                    order: d * order_over_d,
                    family,
                    index: Some(d / d.gcd(&period)),
                })
                .collect(),
        }
    }
}

/// Family by family.
pub(super) fn groups(max_order: u64) -> Vec<Group> {
    FAMILIES.iter().enumerate().flat_map(|(family, of)| of.up_to(family, max_order)).collect()
}

impl Group {
    /// Whether it is a later member of the same series, with no smaller index. The work grows steeply with both.
    pub(super) fn seems_harder_than(&self, other: &Self) -> bool {
        let has_no_smaller_index = self.index.zip(other.index).is_some_and(|(own, other)| own >= other);
        self.family == other.family && self.order > other.order && has_no_smaller_index
    }

    /// Its name under `fixtures/`, and in the cache.
    pub(super) fn fixture(&self) -> String {
        self.name.replace("Cohen", "cohen").replace("SL3", "type").replace('(', "_").replace(')', "")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_series_has_the_values_of_d_that_cohen_allows() {
        let names = |family, max_order| {
            let members = groups(max_order).into_iter().filter(|group| group.family == family);
            members.map(|group| group.fixture()).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(names(0, 320), "cohen_O1 cohen_P1");
        assert_eq!(names(1, 432), "E_mu6T E_mu12T E_mu18T");
        assert_eq!(names(3, 2160), "E_mu4I E_mu6I E_mu8I E_mu10I E_mu12I E_mu16I E_mu18I");
        assert_eq!(names(4, 576), "E_OT2 E_OT4 E_OT6 E_OT10 E_OT12");
    }

    #[test]
    fn a_miss_leaves_open_the_later_groups_with_more_reflections() {
        let all = groups(4000);
        let left_open = |name| {
            let miss = all.iter().find(|group| group.name == name).unwrap();
            let later = all.iter().filter(|group| group.family == miss.family && group.order > miss.order);
            later
                .filter(|group| !group.seems_harder_than(miss))
                .map(Group::fixture)
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(left_open("E(mu42T)"), "E_mu48T E_mu60T E_mu72T");
        assert_eq!(left_open("E(mu18I)"), "E_mu20I E_mu24I E_mu30I");
        assert_eq!(left_open("Cohen(O3)"), "cohen_P2 cohen_P3");
    }
}
