"""This checkout against another, side by side: whether each method gives the same operations, and how fast."""

import hashlib
import json
import subprocess
import sys
import time
from pathlib import Path

ITERATIONS = 20


def serve() -> None:
    """Runs in each checkout, so it uses the public API alone."""
    import packplan

    plants = {}
    for line in sys.stdin:
        path, method = json.loads(line)
        if path not in plants:
            plants = {path: packplan.read_plant(path)}
        began = time.process_time()
        result = packplan.solve(plants[path], method, iterations=ITERATIONS, seed=1)
        seconds = time.process_time() - began
        print(json.dumps([hashlib.sha256(repr(result.operations).encode()).hexdigest(), seconds]), flush=True)


def main() -> None:
    from benchmarks.common import parser, print_header, print_row

    arguments = parser(__doc__)
    arguments.add_argument("--checkout", type=Path, required=True, help="the other checkout")
    arguments.add_argument("--methods", nargs="+", default=["msss", "mspi", "optimise"])
    arguments.add_argument("--rounds", type=int, default=3, help="the fastest counts")
    options = arguments.parse_args()
    code = f"import runpy; runpy.run_path({str(Path(__file__).resolve())!r})['serve']()"
    sides = [
        subprocess.Popen(
            [sys.executable, "-c", code], cwd=cwd, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        for cwd in (options.checkout, Path(__file__).parents[1])
    ]

    def ask(side: subprocess.Popen[str], path: Path, method: str) -> tuple[str, float]:
        print(json.dumps([str(path.resolve()), method]), file=side.stdin, flush=True)
        return json.loads(side.stdout.readline())

    print_header("Case", "Method", "Same operations", "Other, CPU s", "This, CPU s", "Ratio")
    for path in sorted([*options.data.glob("plants/*.xlsx"), *options.data.glob("public/*.xlsx")]):
        for method in options.methods if not options.cases or path.stem in options.cases else ():
            other, this = zip(
                *([ask(side, path, method) for side in sides] for _ in range(options.rounds)), strict=True
            )
            same = len({digest for digest, _ in other + this}) == 1
            old, new = (min(seconds for _, seconds in runs) for runs in (other, this))
            print_row(path.stem, method, "yes" if same else "**no**", f"{old:.3f}", f"{new:.3f}", f"{new / old:.2f}")
    for side in sides:
        side.communicate()


if __name__ == "__main__":
    main()
