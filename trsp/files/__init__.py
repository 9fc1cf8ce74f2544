"""Instance and solution files: strict reading, and writing that is never left half done."""
