-- The circuits of Claessen and Sands, "Observable sharing for functional circuit description". Each is written
-- once, over a function `gate`. With `wired` it is a graph of references, and with `simulated` a stream function.
--
-- $ ccs netlist models/circuits.app:adder
--   5 components: 2 and, 3 xor; 3 inputs, 2 outputs
-- $ ccs run "models/circuits.app:fullAdd(simulated, [false, true], [true, true], [true, true])"
--   ([false, true], [true, true])
-- $ ccs run "models/circuits.app:take(4, toggle(simulated))"
--   [true, false, true, false]
--
-- One latch in a loop and two give the same stream, and are different circuits.
--
-- $ ccs equiv models/circuits.app "circ1(simulated)" "circ2(simulated)"
--   yes
-- $ ccs netlist "models/circuits.app:circ1(wired)"
--   w0 = latch(w0)
-- $ ccs netlist "models/circuits.app:circ2(wired)"
--   w0 = latch(w1)
--   w1 = latch(w0)
--
-- A latch can move across a gate that gives false for inputs of false, whatever the input streams are.
--
-- $ ccs verify models/circuits.app
--   retime_and: yes
--   retime_half_adder: yes
--   retime_inverter: no

data Signal = Var(name) | Comp(node);

wired(kind, inputs) = Comp(ref((kind, inputs)));

simulated("inv", [a]) = map(not, a);
simulated("latch", [a]) = false : a;
simulated("and", [a, b]) = zipWith(λx y. x and y, a, b);
simulated("or", [a, b]) = zipWith(λx y. x or y, a, b);
simulated("xor", [a, b]) = zipWith(λx y. x != y, a, b);

halfAdd(gate, a, b) = (gate("xor", [a, b]), gate("and", [a, b]));
fullAdd(gate, a, b, c) = (s2, gate("xor", [c1, c2])) where {
  (s1, c1) = halfAdd(gate, a, b);
  (s2, c2) = halfAdd(gate, s1, c) };

-- Two lists of bits, the lowest first, give a list that is one longer.
rippleAdd(gate, c, nil, nil) = [c];
rippleAdd(gate, c, a : as, b : bs) = s : rippleAdd(gate, carry, as, bs) where (s, carry) = fullAdd(gate, a, b, c);

-- One bit of each number in each cycle.
serialAdd(gate, a, b) = s where (s, carry) = fullAdd(gate, a, b, gate("latch", [carry]));

toggle(gate) = let output = gate("inv", [gate("latch", [output])]) in output;
circ1(gate) = let output = gate("latch", [output]) in output;
circ2(gate) = let output = gate("latch", [gate("latch", [output])]) in output;

adder = fullAdd(wired, Var("a"), Var("b"), Var("c"));

latch(a) = simulated("latch", [a]);

law retime_and(a : stream(bool), b : stream(bool)) :
  latch(simulated("and", [a, b])) ~ simulated("and", [latch(a), latch(b)]);

law retime_half_adder(a : stream(bool), b : stream(bool)) :
  let (s, c) = halfAdd(simulated, a, b) in latch(simulated("or", [s, c])) ~
  let (s, c) = halfAdd(simulated, latch(a), latch(b)) in simulated("or", [s, c]);

law retime_inverter(a : stream(bool)) : latch(simulated("inv", [a])) ~ simulated("inv", [latch(a)]);
