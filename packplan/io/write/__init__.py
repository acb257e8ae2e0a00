"""Writers of workbooks, shift sheets and model files."""
