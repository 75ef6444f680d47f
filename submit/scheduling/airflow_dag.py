"""Solves a job every night on Airflow 3, and hands its results to the next task."""

import csv
from datetime import datetime, timedelta, timezone
from pathlib import Path

from airflow.providers.standard.hooks.subprocess import SubprocessHook
from airflow.sdk import BaseOperator, dag, task

try:
    from airflow.sdk.exceptions import AirflowFailException
except ImportError:  # Before Airflow 3.2.
    from airflow.exceptions import AirflowFailException

MLP = "/opt/mlp/submit/mlp"
JOB = "/srv/mlp/job.toml"
ROOT = Path("/srv/mlp/results")  # Every worker must see this folder.


class Solve(BaseOperator):
    """An operator, since a @task has no on_kill, and stopping it would leave the JVM running."""

    hook: SubprocessHook | None = None

    def execute(self, context) -> str:
        # A retry has the same run_id, so it resumes. Hadoop's paths cannot hold a colon.
        out = ROOT / context["run_id"].replace(":", "")
        self.hook = SubprocessHook()
        status = self.hook.run_command([MLP, "run", JOB, "--out", str(out)]).exit_code
        if status == 2:
            raise AirflowFailException("mlp refused the job; the log says why")
        if status == 3:
            raise AirflowFailException(f"some results are not ok: see {out}/report.html")
        if status != 0 or not (out / "_SUCCESS").exists():
            raise RuntimeError(f"mlp did not finish (exit status {status})")
        return str(out)

    def on_kill(self) -> None:
        if self.hook:
            self.hook.send_sigterm()


@dag(schedule="30 2 * * *", start_date=datetime(2026, 1, 1, tzinfo=timezone.utc), catchup=False)
def mlp_nightly():
    @task
    def publish(out: str) -> None:
        with open(Path(out, "results.csv"), encoding="utf-8-sig", newline="") as results:
            for row in csv.DictReader(results):
                print(row["unknown"], row["value"], row["error_bound"])

    publish(Solve(task_id="solve", retries=3, retry_delay=timedelta(minutes=5)).output)


mlp_nightly()
