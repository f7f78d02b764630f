-- The laws of Claessen and Sands, "Observable sharing for functional circuit description", section 4.2, each
-- in a context that makes references and choices. Values and variables may be copied; other expressions may not.
--
-- $ ccs verify models/laws/sharing.app
--   beta: yes
--   inline_value: yes
--   inline_variable: yes
--   substitute_variable: yes
--   garbage: yes
--   float_value: yes
--   symmetry: yes
--   inline_anything: no
--   float_anything: no

law beta(y : 0..1) : (λx. deref(ref(x)) + x)(y) ~ deref(ref(y)) + y;

law inline_value(expr m : 0..1) :
  let x = λu. ref(m), y = x(0) in (y <=> x(0), deref(y)) ~
  let x = λu. ref(m), y = (λu. ref(m))(0) in (y <=> (λu. ref(m))(0), deref(y));

law inline_variable(v : 0..1) :
  let z = ref(v) in let x = z, y = deref(x) in (x <=> z, y) ~
  let z = ref(v) in let x = z, y = deref(z) in (z <=> z, y);

law substitute_variable(z : 0..1) : let x = z, y = ref(x) in deref(y) + x ~ let x = z, y = ref(z) in deref(y) + z;

law garbage(expr m : 0..1, n : 0..1) : let x = ref(m) in n ~ n;

law float_value(expr m : 0..1) :
  let f = λu. (let y = λw. ref(m) in y(u)) in f(0) <=> f(0) ~
  let y = λw. ref(m) in let f = λu. y(u) in f(0) <=> f(0);

law symmetry(c : bool) :
  let r = ref(0) in (if c then r else ref(0)) <=> r ~ let r = ref(0) in r <=> (if c then r else ref(0));

law inline_anything(v : 0..1) : let x = ref(v) in x <=> x ~ ref(v) <=> ref(v);

law float_anything(v : 0..1) :
  let f = λu. (let y = ref(v) in y) in f(0) <=> f(0) ~ let y = ref(v) in let f = λu. y in f(0) <=> f(0);
