-- Fills `files` and `rejected_rows` from the staged `deliveries`, `section_shares` and `read_rejections`.

CREATE OR REPLACE TEMP TABLE late AS
SELECT file_id, "row", min(source_line) AS source_line, min(source_sheet) AS source_sheet,
       min(reason) AS reason, min(raw) AS raw
FROM internal.late_rejections ANTI JOIN read_rejections USING (file_id, "row")
GROUP BY ALL;

DELETE FROM files;
INSERT INTO files BY NAME
WITH shares AS (
    SELECT file_id,
           bool_and(fate = 'withdrawn') AS all_withdrawn,
           bool_and(fate = 'duplicate') AS all_duplicate,
           bool_or(fate = 'current') AS any_current,
           max(other_file_id) AS other_file_id
    FROM (FROM internal.file_shares UNION ALL BY NAME FROM section_shares)
    GROUP BY ALL
), late_counts AS (
    SELECT file_id, count(*) AS late_rows FROM late GROUP BY ALL
), counted AS (
    SELECT deliveries.* REPLACE (
               rows_loaded - coalesce(late_rows, 0) AS rows_loaded,
               rows_rejected + coalesce(late_rows, 0) AS rows_rejected
           ),
           shares.* EXCLUDE (file_id)
    FROM deliveries LEFT JOIN shares USING (file_id) LEFT JOIN late_counts USING (file_id)
), judged AS (
    SELECT *,
           CASE
               WHEN withdrawn OR all_withdrawn THEN 'withdrawn'
               WHEN all_duplicate THEN 'duplicate'
               WHEN NOT coalesce(any_current, latest) THEN 'superseded'
               WHEN refusal IS NOT NULL THEN 'refused'
               WHEN rows_rejected > 0 THEN 'partial'
               ELSE 'loaded'
           END AS status
    FROM counted
)
SELECT file.source_file, file.sha256, file.status,
       CASE file.status
           WHEN 'withdrawn' THEN 'taken out of the results with `soilcore withdraw`'
           WHEN 'duplicate' THEN 'a copy of ' || other.source_file
           WHEN 'superseded' THEN concat_ws(
               '; ',
               CASE WHEN other.source_file <> file.source_file THEN 'replaced by ' || other.source_file
                    ELSE 'replaced by a later version' END,
               'it had been refused: ' || file.refusal
           )
           WHEN 'refused' THEN file.refusal
           WHEN 'partial' THEN format('{} of {} rows rejected', file.rows_rejected, file.rows_read)
       END AS reason,
       file.rows_read,
       if(file.status IN ('duplicate', 'refused'), 0, file.rows_loaded) AS rows_loaded,
       if(file.status IN ('duplicate', 'refused'), 0, file.rows_rejected) AS rows_rejected,
       if(file.status IN ('duplicate', 'refused'), file.rows_read, file.rows_skipped) AS rows_skipped,
       file.file_id, file.latest, file.format, file.recognised, file.size_bytes, file.modified_at, file.received_at,
       file.run_id
FROM judged AS file LEFT JOIN deliveries AS other ON other.file_id = file.other_file_id
ORDER BY file.file_id, file.source_file;

DELETE FROM rejected_rows;
INSERT INTO rejected_rows BY NAME
SELECT files.source_file, file_id, source_line, source_sheet, rejected.reason, raw
FROM (FROM read_rejections UNION ALL BY NAME FROM late) AS rejected JOIN files USING (file_id)
WHERE files.status = 'partial'
ORDER BY file_id, "row";
