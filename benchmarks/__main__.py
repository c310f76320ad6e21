"""Usage: python -m benchmarks [NAME ...]"""

import os
import platform
import sys
from importlib import import_module

print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
for name in sys.argv[1:] or ("four_bar", "wear", "hexapod", "scaling", "startup", "explorers"):
    print(f"\n## {name}", flush=True)
    import_module(f"benchmarks.{name}").main()
