"""Cases for other implementations, and the judgement of their answers."""
