from ifsviewer import load
from tests.benchmarks import engine

ours, plain = engine.against_plain_loop()
print(f"random: {ours / 1e6:.0f} M points/s, {ours / plain:.1f} times a plain numba loop")
seconds, error, rival = engine.race(load("barnsley-fern"), 2 * 10**9)
print(f"power-domain: TV {error:.3f} in {seconds * 1e3:.1f} ms, {rival / seconds:.1f} times sooner")
