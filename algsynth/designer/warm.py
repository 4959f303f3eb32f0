"""Imported once by the process from which workers are forked, so that each starts ready."""

from importlib import import_module

from algsynth.designer.jobs import full, quick
from algsynth.designer.tasks import first_task

for _job in (quick, full):
    _job({"task": first_task().to_dict()})
# Each abandoned search would otherwise load SciPy again.
for _search in ("motion.proposals", "motion.zones.propose", "motion.fit.job", "path.fit.job"):
    import_module(f"algsynth.kinds.{_search}")
