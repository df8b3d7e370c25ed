//! Values that are made when they are first needed, and then kept.

use once_cell::race::OnceBox;

/// A value that is made on first use, with no lock.
///
/// Two threads may both make it, and then share the first result. A lock would save that work, but a child of `fork`
/// would wait for ever on a lock that another of its parent's threads held.
pub struct Kept<T>(OnceBox<T>);

impl<T> Kept<T> {
    /// A value that has not been made yet.
    pub const fn new() -> Self {
        Self(OnceBox::new())
    }

    /// The value, if it has been made.
    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.0.get()
    }

    /// The value, which is made now if need be.
    #[inline]
    pub fn get_or_make(&self, make: impl FnOnce() -> T) -> &T {
        self.get().unwrap_or_else(|| self.make(make))
    }

    /// Out of line, so that a large value takes no room on the caller's stack.
    #[cold]
    #[inline(never)]
    fn make(&self, make: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(|| Box::new(make()))
    }

    /// [`Self::get_or_make`] for a value that may fail to be made. A failure is not kept.
    pub fn get_or_try<E>(&self, make: impl FnOnce() -> Result<T, E>) -> Result<&T, E> {
        self.0.get_or_try_init(|| make().map(Box::new))
    }
}

impl<T> Default for Kept<T> {
    fn default() -> Self {
        Self::new()
    }
}
