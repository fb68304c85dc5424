"""Works with schemas: validates values, describes them, and makes up samples."""
