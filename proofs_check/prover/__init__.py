"""From a rule to its guarantee on instances of every size, and to an instance that attains it."""
