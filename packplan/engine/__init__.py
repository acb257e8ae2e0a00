"""Plants, plans and methods. No Qt, no files."""
