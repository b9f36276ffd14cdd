//! The key that tells a saved result from other input.

use super::tree::{Node, Table};
use crate::ResultKind;
use crate::error::Result;

/// The top table of a result of one of the `accepted` kinds.
pub(super) fn open<'a>(root: &'a Node, accepted: &[ResultKind]) -> Result<Table<'a>> {
    let format = root.as_table().and_then(|table| Some((table, table.get("format")?)));
    let Some((table, node)) = format else {
        return Err(root.error("this is not a saved result").advise("save one with `--format json`"));
    };
    let accepted: Vec<&str> = accepted.iter().map(|kind| kind.format_name()).collect();
    match node.text("the name of a format")? {
        format if accepted.contains(&format) => Ok(table),
        format => {
            Err(node.error(format!("expected the format {}, but found {format}", accepted.join(" or "))))
        }
    }
}
