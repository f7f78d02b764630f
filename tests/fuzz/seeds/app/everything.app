data T = Leaf(v) | Node(l, r);
size(Leaf(_)) = 1; size(Node(a, b)) = size(a) + size(b);
F = λx y. if x <= -1 or not(y) then [x, "s"] else x : nil,
law l(expr m : 0..1, s : stream(bool)) under failures : m ? m ~ amb(m, first(s));
case (let h : t = F(1 □ 2, tt), r = ref(h) in (r <=> r, t)) of { (true, []) -> z; _ -> pcond(fail, 1, 1) }
  where { z = seq(1, par(size(Leaf(bottom)) / 1, spar(2, gamb(1, 2)))) }
