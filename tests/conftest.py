import atexit
import os
import shutil
import tempfile

from hypothesis import settings

# The tests run in two processes already; more threads only get in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# No test, and no server that one starts, may touch the user's own studies.
os.environ["RELIA_HOME"] = tempfile.mkdtemp(prefix="relia-tests-")
atexit.register(shutil.rmtree, os.environ["RELIA_HOME"], ignore_errors=True)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")
