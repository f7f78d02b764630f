-- The running example of Alqaddoumi, Antoy, Fischer and Reck, "The pull-tab transformation". The choice has two
-- parents, so it is pulled up along two paths. Its identifier keeps (0, 1) and (1, 0) out.
--
-- $ ccs run models/pull_tab.app --engine graph --steps 4
--   0. start: (flip(x1), flip(x1)) where x1 = coin
--   3. pull-tab: (case[0]{a1}(0, x1) ?a case[0]{a2}(1, x1), flip(x1)) where x1 = 0 ?a 1
--   (1, 1)
--   (0, 0)
-- $ ccs run models/pull_tab.app:apart --engine graph
--   4 results
-- $ ccs run models/pull_tab.app:beside_a_loop --engine graph
--   1 result; may run for ever

flip(0) = 1;
flip(1) = 0;
coin = 0 ? 1;

apart = (flip(coin), flip(coin));

loop = loop;
beside_a_loop = flip(loop ? 0);

(flip(x), flip(x)) where x = coin
