-- Lifting a choice over a call, after Alqaddoumi, Antoy, Fischer and Reck, "The pull-tab transformation". It is
-- sound where the call needs the choice first, and the choice has one user. Pulled through a shared choice
-- without keeping track of which is which, it lets the two users disagree.
--
-- $ ccs verify models/laws/pull_tab.app
--   one_user: yes
--   any_needed_argument: yes
--   any_argument: no
--   naive: no
--   left:    (0, 0), (1, 1)
--   right:   (0, 0), (0, 1), (1, 0), (1, 1)

flip(0) = 1;
flip(1) = 0;
needing(f, x) = seq(x, f(x));

law one_user(expr a : int, expr b : int) : flip(a ? b) ~ flip(a) ? flip(b);
law any_needed_argument(f : a -> b, expr l : a, expr r : a) : needing(f, l ? r) ~ needing(f, l) ? needing(f, r);
law any_argument(f : a -> list(a), expr l : a, expr r : a) : f(l ? r) ~ f(l) ? f(r);
law naive() : let x = 0 ? 1 in (flip(x), flip(x)) ~ (flip(0) ? flip(1), flip(0) ? flip(1));
