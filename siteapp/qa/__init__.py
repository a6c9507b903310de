"""Pure QA: from revisions and records to each bar's state, findings, sample and readiness."""
