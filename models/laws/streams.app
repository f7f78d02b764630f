-- Laws of Keller, "Semantics and applications of function graphs", for all inputs. Running sums distribute over
-- addition (section 5.6.7). A shared value can be split, and a cycle can be replaced by recursion (section 5.1),
-- unless there is a choice in it (section 5.5.1).
--
-- $ ccs verify models/laws/streams.app
--   sums_distribute: yes, under weak, for every infinite x : stream(int), y : stream(int), barring overflow
--   splitting: no, under weak; holds for pure inputs
--   loop_removal: yes
--   loop_removal_of_a_cell: yes
--   loop_removal_with_choice: no
--   right:   [0, 0], [0, 1], [1, 0], [1, 1]
--   fusion: yes
--   dropping_is_harmless: no

add_streams(x, y) = first(x) + first(y) : add_streams(rest(x), rest(y));
sum_stream(x) = let z = first(x) : add_streams(rest(x), z) in z;

law sums_distribute(x : stream(int), y : stream(int)) :
  sum_stream(add_streams(x, y)) ~ add_streams(sum_stream(x), sum_stream(y));

law splitting(f : (a, a) -> b, expr m : a) : let x = m in f(x, x) ~ f(m, m);

unrolled(f, x) = f(x, unrolled(f, x));
repeat(v) = v : repeat(v);
coins = (0 ? 1) : coins;

pure law loop_removal(f : (a, b) -> b, x : a) : let y = f(x, y) in y ~ unrolled(f, x);
law loop_removal_of_a_cell(v : a) : let s = v : s in s ~ repeat(v);
law loop_removal_with_choice() : let s = (0 ? 1) : s in take(2, s) ~ take(2, coins);

law fusion(f : b -> c, g : a -> b, s : list(a)) : map(f, map(g, s)) ~ map(λv. f(g(v)), s);
law dropping_is_harmless(s : stream(int)) : rest(s) ~ s;
