-- The one fault of the 1982 translation that cannot be repaired without passing ports. It sends a stream's tail
-- as a behaviour, so each use runs a copy and makes the tail's choices again.
--
-- $ ccs run models/shared_tail.app
--   2 results
-- $ ccs run models/shared_tail.app --scheme paper
--   3 results

Second = λs. first(rest(s)),
Twice = λs. Second(s) + Second(s),
Twice(app(7, app(0 □ 1, nil)))
