"""Certificates for print: a LaTeX table and an SVG drawing."""
