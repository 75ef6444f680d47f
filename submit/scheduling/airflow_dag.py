"""Solves a job every night on Airflow 3, and hands its results to the next task."""

import csv
import subprocess
from datetime import datetime, timedelta, timezone
from pathlib import Path

from airflow.exceptions import AirflowFailException
from airflow.sdk import dag, task

MLP = "/opt/mlp/submit/mlp"
JOB = "/srv/mlp/job.toml"
ROOT = Path("/srv/mlp/results")  # Every worker must see this folder.


@dag(schedule="30 2 * * *", start_date=datetime(2026, 1, 1, tzinfo=timezone.utc), catchup=False)
def mlp_nightly():
    @task(retries=3, retry_delay=timedelta(minutes=5))
    def solve(run_id: str | None = None) -> str:
        # A retry has the same run_id, so it resumes. Hadoop's paths cannot hold a colon.
        out = ROOT / str(run_id).replace(":", "")
        status = subprocess.run([MLP, "run", JOB, "--out", out], check=False).returncode
        if status == 2:
            raise AirflowFailException("mlp refused the job; the log says why")
        if status == 3:
            raise AirflowFailException(f"some results are not ok: see {out}/report.html")
        if status != 0 or not (out / "_SUCCESS").exists():
            raise RuntimeError(f"mlp did not finish (exit status {status})")
        return str(out)

    @task
    def publish(out: str) -> None:
        with open(Path(out, "results.csv"), encoding="utf-8-sig", newline="") as results:
            for row in csv.DictReader(results):
                print(row["unknown"], row["value"], row["error_bound"])

    publish(solve())


mlp_nightly()
