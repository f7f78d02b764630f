-- The laws of Claessen and Sands, "Observable sharing for functional circuit description", section 4.2. Values
-- and variables may be copied; other expressions may not. The first laws hold for all inputs, in any context `f`.
-- An input never makes a reference, so the others put each law in a context that does. Those stay on finite
-- domains, since the prover does not reason about the identity of references.
--
-- $ ccs verify models/laws/sharing.app
--   beta_for_all: yes
--   inline_value_for_all: yes
--   inline_variable_for_all: yes
--   garbage_for_all: yes
--   float_value_for_all: yes
--   beta: yes
--   inline_value: yes
--   inline_variable: yes
--   substitute_variable: yes
--   garbage: yes
--   float_value: yes
--   symmetry: yes
--   inline_anything: no
--   float_anything: no

law beta_for_all(f : (a, a) -> b, y : a) : (λx. f(x, x))(y) ~ f(y, y);

law inline_value_for_all(f : (a -> b, a -> b) -> c, g : a -> b) :
  let x = λu. g(u) in f(x, x) ~ let x = λu. g(u) in f(λu. g(u), x);

law inline_variable_for_all(f : (a, a) -> b, z : a) : let x = z in f(x, z) ~ f(z, z);

law garbage_for_all(expr m : a, n : b) : let x = ref(m) in n ~ n;

law float_value_for_all(f : (a -> b) -> c, g : (a -> b, a) -> b, expr m : b) :
  f(λu. let y = λw. m in g(y, u)) ~ let y = λw. m in f(λu. g(y, u));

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
