"""Results for people and their tools: an HTML report, GeoJSON and CSV."""
