-- Tables are now stored in chunks, which release 0.1.0 cannot read; it refuses a store that has had this script.
-- Those that it stored whole are cut up in the background, and can be read meanwhile.
INSERT INTO documents (kind, name, owner, tag, position, revision, format, body)
SELECT 'follow-up', 'split-tables/' || name, '', 'split-tables', '0-' || name, 1, 1,
       convert_to('{"kind":"split-tables","subject":"' || name || '"}', 'UTF8')
FROM documents WHERE kind = 'dataset';

-- A silo of 0.1.0 that was only frozen finds itself dead (status 6) when it wakes, and stops.
UPDATE silos SET status = 6;
UPDATE clusters SET revision = revision + 1;
