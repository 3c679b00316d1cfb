//! Tells a bitwise `|` from the bar between cells.

use super::slashes::balance;
use crate::lexer::{BITWISE_OR, is_in_word};
use crate::read::targets::cells::is_target;
use crate::read::{lines, significant_lines};

/// `text` with each `|` that is an operator respelled, if there is any.
///
/// A bar is an operator in source code, which is to say in brackets or after `=`. Elsewhere it is
/// one only beside a shift, in a file that nothing marks as a table.
pub(super) fn mark(text: &str, is_table: bool) -> Option<String> {
    if !text.contains('|') {
        return None;
    }
    let is_row = |line: &str| {
        let is_code = line.contains(['=', '(', '[', '{', ',']);
        line.starts_with('|') || !is_code && !line.split('|').all(|cell| is_target(cell.trim()))
    };
    let is_table = is_table || significant_lines(text).filter(|it| it.contains('|')).any(is_row);
    let mut depth = 0;
    lines::rewritten(text, |line| {
        let code = line.split('#').next().unwrap_or(line).split("//").next().unwrap_or(line);
        let cells: Vec<&str> = code.split('|').collect();
        let has_shift = code.contains("<<");
        let (mut marked, mut is_assigned) = (String::new(), false);
        // A table's brackets do not run on to the next row.
        depth = if is_table { 0 } else { depth };
        for (index, cell) in cells.iter().enumerate() {
            depth += balance(cell);
            is_assigned |= cell.contains('=');
            marked.push_str(cell);
            let Some(next) = cells.get(index + 1).map(|next| next.trim_start()) else { break };
            let is_operand = |c: char| is_in_word(c) || "()!".contains(c);
            let has_operands =
                cell.trim_end().ends_with(is_operand) && next.starts_with(is_operand);
            let is_or = depth > 0 && balance(code) <= 0
                || !is_table && (depth > 0 || is_assigned || has_shift);
            marked.push_str(if has_operands && is_or { BITWISE_OR } else { "|" });
        }
        (marked + &line[code.len()..]).into()
    })
}
