-- Fills `findings` from `raised_now`, the `journal` with this run's changes, and the staged `waivers`.

DELETE FROM findings;
INSERT INTO findings BY NAME
WITH moments AS (
    SELECT finding_id, min("at") AS first_seen, max("at") AS last_change FROM journal GROUP BY ALL
), past AS (
    SELECT DISTINCT ON (finding_id) * EXCLUDE (event, run_id, "at")
    FROM journal ANTI JOIN raised_now USING (finding_id)
    WHERE event = 'raised'
    ORDER BY finding_id, run_id DESC
)
SELECT * EXCLUDE (resolved, last_change),
       CASE WHEN resolved THEN 'resolved' WHEN waived_at IS NOT NULL THEN 'waived' ELSE 'open' END AS status,
       CASE WHEN resolved THEN last_change END AS resolved_at
FROM (SELECT *, false AS resolved FROM raised_now UNION ALL BY NAME SELECT *, true AS resolved FROM past)
JOIN moments USING (finding_id)
LEFT JOIN waivers USING (finding_id)
ORDER BY project, sample_id, rule, finding_id;

UPDATE sample_summary SET open_findings = recounted.open_findings
FROM (
    SELECT sample_id, coalesce(counted.open_findings, 0) AS open_findings
    FROM (SELECT sample_id, open_findings FROM sample_summary WHERE open_findings > 0) AS stored
    FULL JOIN (
        SELECT sample_id, count(*) AS open_findings FROM findings
        WHERE status = 'open' AND severity <> 'info' AND sample_id IS NOT NULL
        GROUP BY ALL
    ) AS counted USING (sample_id)
    WHERE stored.open_findings IS DISTINCT FROM counted.open_findings
) AS recounted
WHERE sample_summary.sample_id = recounted.sample_id;
