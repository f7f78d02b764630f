-- Laws of lists and trees, each with the widest inputs for which it holds.
--
-- $ ccs verify models/laws/lists.app --law append_assoc --law reverse_twice --law filter_map --law insert_sorted
--   append_assoc: yes
--   filter_map: no, under weak; holds for pure inputs
--   reverse_twice: no, under weak; holds for total inputs
--   insert_sorted: yes

data Tree(a) = Leaf | Node(left : Tree(a), value : a, right : Tree(a));

reverse(nil) = nil;
reverse(x : s) = append(reverse(s), [x]);
sum(s) = foldr(λx total. x + total, 0, s);
insert(n, nil) = [n];
insert(n, x : s) = if n <= x then n : x : s else x : insert(n, s);
sorted(x : y : s) = x <= y and sorted(y : s);
sorted(_) = true;
mirror(Leaf) = Leaf;
mirror(Node(l, v, r)) = Node(mirror(r), v, mirror(l));
leaves(Leaf) = 1;
leaves(Node(l, _, r)) = leaves(l) + leaves(r);

-- For all inputs.
law append_assoc(x : list(a), y : list(a), z : list(a)) : append(append(x, y), z) ~ append(x, append(y, z));
law take_map(n : int, f : a -> b, s : list(a)) : take(n, map(f, s)) ~ map(f, take(n, s));
law mirror_twice(t : Tree(a)) : mirror(mirror(t)) ~ t;

-- Without choices.
law filter_map(p : b -> bool, f : a -> b, s : list(a)) : filter(p, map(f, s)) ~ map(f, filter(λv. p(f(v)), s));
pure law filter_twice(p : a -> bool, s : list(a)) : filter(p, filter(p, s)) ~ filter(p, s);

-- For total inputs.
law reverse_twice(s : list(a)) : reverse(reverse(s)) ~ s;
law reverse_append(s : list(a), t : list(a)) : reverse(append(s, t)) ~ append(reverse(t), reverse(s));
law take_drop(n : int, s : list(a)) : append(take(n, s), drop(n, s)) ~ s;
total law insert_sorted(n : int, s : list(int)) : sorted(insert(n, s)) ~ true when sorted(s);
total law sum_reverse(s : list(int)) : sum(reverse(s)) ~ sum(s);
total law leaves_mirror(t : Tree(a)) : leaves(mirror(t)) ~ leaves(t);

-- For none.
law take_twice(m : int, n : int, s : list(a)) : take(m, take(n, s)) ~ take(m, s);
law drop_twice(m : int, n : int, s : list(a)) : drop(m, drop(n, s)) ~ drop(m + n, s);
