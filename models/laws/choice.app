-- What choice keeps and what it breaks. Splitting a shared `amb` is the example of Keller, "Semantics and
-- applications of function graphs", section 5.5.1. The laws of `amb` stay on finite domains, since the prover does
-- not reason about races; and so does `regroup_loosely`, which holds under a relation that it has no rule for.
--
-- $ ccs verify models/laws/choice.app
--   commute: yes
--   idempotent: yes
--   regroup: no
--   the finest relation that holds of this instance: coupled-sim
--   regroup_loosely: yes
--   split_amb: no
--   left:    2, 4
--   right:   2, 3, 4
--   amb_avoids_bottom: yes
--   choice_avoids_bottom: no
--   amb_is_choice: no

law commute(x : a, y : a) : x ? y ~ y ? x;
law idempotent(expr m : a) : m ? m ~ m;
law regroup(x : int, y : int, z : int) : (x ? y) ? z ~ x ? (y ? z);
law regroup_loosely(x : 0..1, y : 0..1, z : 0..1) under coupled-sim : (x ? y) ? z ~ x ? (y ? z);

law split_amb() : let x = amb(1, 2) in x + x ~ amb(1, 2) + amb(1, 2);
law amb_avoids_bottom(x : 0..1) : amb(x, bottom) ~ x;
law choice_avoids_bottom(x : 0..1) : x ? bottom ~ x;
law amb_is_choice(x : 0..1, y : 0..1) : amb(x, y) ~ x ? y;
