-- Sets what is raised now, by the projects and in the staged `lab_raised`, against the archive's `journal`.
-- The parts of `finding_id` are fixed for good: waivers in the archive refer to it.

CREATE OR REPLACE TEMP TABLE raised_now AS
SELECT DISTINCT ON (finding_id)
       left(md5(concat(rule, chr(31), coalesce(sample_id, project), chr(31), kind, chr(31), test_no, chr(31), detail)), 12)
           AS finding_id,
       * EXCLUDE (detail)
FROM (FROM internal.raised UNION ALL BY NAME FROM lab_raised)
ORDER BY finding_id, source_line, message;

CREATE OR REPLACE TEMP TABLE finding_changes AS
WITH standing AS (
    SELECT finding_id FROM journal GROUP BY ALL HAVING arg_max(event, run_id) = 'raised'
)
SELECT 'raised' AS event, * FROM raised_now ANTI JOIN standing USING (finding_id)
UNION ALL BY NAME
SELECT 'resolved' AS event, finding_id FROM standing ANTI JOIN raised_now USING (finding_id)
ORDER BY finding_id;
