-- Exact arithmetic on the numbers from 0 to 1, in the Gray code of Tsuiki and Sugihara, "Streams with a bottom in
-- functional languages". The code of a dyadic number has one cell that never gets a value: 1/2 is ⊥ 1 0 0 ...
--
-- Signed digits d1 d2 ..., each -1, 0 or 1, stand for (1 + d1/2 + d2/4 + ...) / 2.
--
-- $ ccs run "models/gray_code.app:take(5, rest(gray(1, 2)))"
--   [true, false, false, false, false]
-- $ ccs run "models/gray_code.app:take(6, gtos(gray(1, 2)))" --engine graph
--   [0, 0, 0, 0, 0, 0]
-- $ ccs run "models/gray_code.app:millionths(average(gray(1, 4), gray(3, 4)))" --engine graph
--   500000
-- $ ccs run "models/gray_code.app:millionths(multiply(gray(1, 2), gray(2, 3)))" --engine graph
--   333333
-- $ ccs run "models/gray_code.app:millionths(sum([gray(1, 2), gray(1, 8), gray(1, 5)]))" --engine graph
--   825000
-- $ ccs typecheck models/gray_code.app:multiply
--   has the type (Stream, Stream) -> Stream

-- The second head writes a 1 while the first cell is still open.
stog(1 : xs) = true : nh(stog(xs));
stog(-1 : xs) = false : stog(xs);
stog(0 : xs) = c : true : nh(ds) where c : ds = stog(xs);

-- Reads whichever of the first two cells is filled.
gtos(a : b : xs) = case gamb(a, b) of {
  Left(false) -> -1 : gtos(b : xs);
  Left(true) -> 1 : gtos(not(b) : xs);
  Right(true) -> 0 : gtos(a : nh(xs));
  Right(false) -> if a then 1 : gtos(true : xs) else -1 : gtos(false : xs) };

-- The fraction p/q, in signed digits and in Gray code.
signed(p, q) = digits(2 * p - q, q);
digits(n, q) = d : digits(2 * n - d * q, q) where d = if 4 * n > q then 1 else if 4 * n < -q then -1 else 0;
gray(p, q) = stog(signed(p, q));

-- From 30 digits, rounded.
millionths(x) = (foldr(λd later. d * 536870912 + later / 2, 0, take(30, gtos(x))) + 1073742898) * 1000000 / 2147483648;

-- The paper names its average and multiplication but does not print them. These work on signed digits, read as
-- the number d1/2 + d2/4 + ... between -1 and 1.
mean(a : s, b : t) = carry(a + b, s, t);
carry(c, a : s, b : t) = d : carry(k - 4 * d, s, t) where {
  k = 2 * c + a + b;
  d = if k > 2 then 1 else if k < -2 then -1 else 0 };

scale(d, s) = map(λe. d * e, s);
product(a : b : s, c : d : t) =
  mean(mean(a * d : mean(scale(d, s), scale(b, t)), mean(scale(c, s), scale(a, t))),
       a * c : b * c : b * d : product(s, t));

-- Twice the number, or the nearer end if that is out of range.
repeat(d) = let s = d : s in s;
double(d : s) = if d == 0 then s else shift(d, s);
shift(d, e : s) = if e == d then repeat(d) else d : (if e == 0 then shift(d, s) else s);

average(x, y) = stog(mean(gtos(x), gtos(y)));
multiply(x, y) = stog(double(mean(mean(s, t), mean(product(s, t), repeat(-1))))) where { s = gtos(x); t = gtos(y) };

-- The paper folds the average over a list and calls that its sum, but it is x1/2 + x2/4 + ... The true sum needs
-- `plus`, which stops at 1.
plus(x, y) = stog(double(double(mean(mean(gtos(x), gtos(y)), 1 : repeat(0)))));
sum(xs) = foldr1(plus, xs);
weighted_sum(xs) = foldr1(average, xs);
