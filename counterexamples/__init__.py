"""What breaks: the constructions of the paper, and those that go beyond it."""
