//! What the readers of a law's text and of table files share.

mod number;

pub use number::Number;

/// The start of some text, short and plain enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = chars.by_ref().take(40).collect();
    if chars.next().is_some() { start + "..." } else { start }
}
