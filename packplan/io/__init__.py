"""Tables, workbooks, order files, projects and exports. No Qt."""
