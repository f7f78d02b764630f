-- Both parts of `app` are delayed, so a stream may be infinite, or have holes that nobody looks into.
--
-- $ ccs run models/streams.app
--   [2, 3, 5, 7, 11, 13, 17, 19]
-- $ ccs run models/streams.app:past_a_hole --scheme paper
--   42
-- $ ccs equiv models/streams.app "Toggle(true)" blink
--   yes

From = λn. app(n, From(n + 1)),
Without = λp s. if first(s) % p == 0 then Without(p, rest(s)) else app(first(s), Without(p, rest(s))),
Sieve = λs. app(first(s), Sieve(Without(first(s), rest(s)))),

past_a_hole = first(rest(app(bottom, From(42)))),

Toggle = λb. app(b, Toggle(not(b))),
blink = app(true, app(false, blink)),

take(8, Sieve(From(2)))
