"""Runs a command, and prints its output, wall time and peak resident memory as JSON. Node cannot ask for a child's peak."""
import json
import resource
import subprocess
import sys
import time

started = time.perf_counter()
done = subprocess.run(sys.argv[1:], stdout=subprocess.PIPE, text=True)
seconds = time.perf_counter() - started
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps({"output": done.stdout, "seconds": seconds, "bytes": peak}))
sys.exit(done.returncode)
