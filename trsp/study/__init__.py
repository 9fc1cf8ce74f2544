"""The paper's experiments (Section 6 and Appendix C), on any instance."""
