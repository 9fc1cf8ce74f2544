"""Building instances from the files in which transit data is published."""
