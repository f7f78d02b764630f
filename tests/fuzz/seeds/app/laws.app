data Tree(a) = Leaf | Node(left : Tree(a), value : (a, -1..3), right);
total(when) = when;
pure law l(t : total Tree(list(int)), f : (a, any) -> (b -> bool) -> b, g : ((a, b)) -> stream(bool), expr m, expr)
  under weak-trace : f(t, m) refines g(expr) when total(m) when f(bottom, 0) ~ bottom;
total law k(s : pure list(a)) : s ~ s;
total(1)
