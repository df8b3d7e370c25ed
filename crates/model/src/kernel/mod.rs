//! Running a program over a line of paths.
