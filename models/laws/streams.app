-- Laws of Keller, "Semantics and applications of function graphs", for every infinite stream. Running sums
-- distribute over addition (section 5.6.7; here modulo 4, so that finite memory is enough). A cycle can be
-- replaced by recursion (section 5.1), unless there is a choice in it (section 5.5.1).
--
-- $ ccs verify models/laws/streams.app
--   sums_distribute: yes
--   loop_removal: yes
--   loop_removal_with_choice: no
--   right:   [0, 0], [0, 1], [1, 0], [1, 1]
--   fusion: yes
--   dropping_is_harmless: no

add_streams(x, y) = (first(x) + first(y)) % 4 : add_streams(rest(x), rest(y));
sum_stream(x) = let z = first(x) : add_streams(rest(x), z) in z;

law sums_distribute(x : stream(0..3), y : stream(0..3)) :
  sum_stream(add_streams(x, y)) ~ add_streams(sum_stream(x), sum_stream(y));

repeat(v) = v : repeat(v);
coins = (0 ? 1) : coins;

law loop_removal(v : 0..1) : let s = v : s in s ~ repeat(v);
law loop_removal_with_choice() : let s = (0 ? 1) : s in take(2, s) ~ take(2, coins);

next(v) = (v + 1) % 4;

law fusion(s : stream(0..3)) : map(next, map(next, s)) ~ map(λv. next(next(v)), s);
law dropping_is_harmless(s : stream(0..1)) : rest(s) ~ s;
