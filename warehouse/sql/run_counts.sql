-- Counts what is new after run `last_run`, which published at `since`.

CREATE OR REPLACE TEMP VIEW run_counts AS
FROM (
    SELECT count(*) AS files_new,
           count(*) FILTER (status = 'refused') AS files_refused,
           coalesce(sum(rows_loaded), 0)::BIGINT AS rows_loaded,
           coalesce(sum(rows_rejected), 0)::BIGINT AS rows_rejected
    FROM files
    WHERE run_id > getvariable('last_run')
), (
    SELECT count(*) AS samples FROM samples
), (
    SELECT count(*) FILTER (severity <> 'info' AND first_seen > getvariable('since')) AS findings_new,
           count(*) FILTER (severity = 'error') AS open_errors,
           count(*) FILTER (severity = 'warning') AS open_warnings
    FROM findings
    WHERE status = 'open'
);
