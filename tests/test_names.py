"""A class's name leads to one class."""

import ast
from collections import Counter
from pathlib import Path

import packplan

PUBLIC_WRAPPERS = {"Plant", "Result"}
"""The API promised these names, for its views of the engine's classes."""


def test_no_class_name_is_used_twice():
    trees = (ast.parse(file.read_bytes()) for file in Path(packplan.__file__).parent.rglob("*.py"))
    names = Counter(node.name for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
    names.subtract(PUBLIC_WRAPPERS)
    assert [name for name, count in names.items() if count > 1] == []
