-- An argument is evaluated at most once, so a choice inside it is made once. Copying the argument's text into
-- the body, as call-by-name does, changes what the program can answer.
--
-- $ ccs equiv models/call_by_need.app shared copied
--   reason:  the right side can answer 1; the left cannot
-- $ ccs run models/call_by_need.app:unused
--   1 result; every fair run ends in a result

Double = λx. x + x,
shared = Double(0 □ 1),
copied = (0 □ 1) + (0 □ 1),

K = λx y. x,
unused = K(1, bottom)
