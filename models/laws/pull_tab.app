-- Lifting a choice over a call, after Alqaddoumi, Antoy, Fischer and Reck, "The pull-tab transformation". It is
-- sound while the choice has one user. Pulled through a shared choice without keeping track of which is which,
-- it lets the two users disagree.
--
-- $ ccs verify models/laws/pull_tab.app
--   one_user: yes
--   naive: no
--   left:    (0, 0), (1, 1)
--   right:   (0, 0), (0, 1), (1, 0), (1, 1)

flip(0) = 1;
flip(1) = 0;

law one_user(expr a : 0..1, expr b : 0..1) : flip(a ? b) ~ flip(a) ? flip(b);
law naive() : let x = 0 ? 1 in (flip(x), flip(x)) ~ (flip(0) ? flip(1), flip(0) ? flip(1));
