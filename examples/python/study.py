"""Calls an analysis, streams a recording, and loads a study's results. Usage: python study.py URL FILE.csv"""

import io
import os
import sys
import time

import pandas as pd
import requests

server, path = sys.argv[1].rstrip("/"), sys.argv[2]
session = requests.Session()
if "CARDIOMESH_KEY" in os.environ:
    session.headers["Authorization"] = f"Bearer {os.environ['CARDIOMESH_KEY']}"


def post(route: str, body: dict, **query: str) -> dict:
    response = session.post(f"{server}/v1/{route}", json=body, params=query, timeout=60)
    if not response.ok:
        sys.exit(response.json()["message"])
    return response.json()


def channels(rows: pd.DataFrame) -> list[dict]:
    return [{"name": "vo2", "times": rows["time (s)"].tolist(), "values": rows["vo2 (mL/min)"].tolist()}]


breaths = pd.read_csv(path).dropna(subset="vo2 (mL/min)")
options = {"onsets": [360, 1080, 1800]}

# An analysis on its own stores nothing.
fit = post("kinetics:fit", {"signals": {"channels": channels(breaths)}, "options": options})
print(f"tau = {fit['phases'][0]['tau']['value']:.1f} s")

# A request id makes a creation safe to repeat.
plan = {"rules": [{"id": "steps", "analysis": {"kinetics": options}}]}
study = post("studies", {"plan": plan}, study_id="python-example", request_id="example")["name"]
subject = post(f"{study}/subjects", {}, subject_id="p1", request_id="example")["name"]
recording = post(f"{subject}/recordings", {}, recording_id="visit", request_id="example")["name"]

# One batch for each minute. A batch that is sent again under its number is stored only once.
for sequence, (_, minute) in enumerate(breaths.groupby(breaths["time (s)"] // 60), start=1):
    post(f"{recording}:appendBatch", {"source": "cart", "sequence": sequence, "channels": channels(minute)})

post(f"{recording}:close", {})
while post(f"{recording}:finishAnalyses", {})["pendingAnalyses"] > 0:
    time.sleep(1)

table = session.get(f"{server}/{study}/results.csv", timeout=60)
table.raise_for_status()
results = pd.read_csv(io.BytesIO(table.content), dtype={"subject": str})
print(results.loc[results["quantity"] == "phases[0].tau", ["subject", "recording", "value", "low", "high"]].round(1))
