-- What the front end's own translations may name.
module Ccs.All (module Ccs.Base, module Ccs.Lists, module Ccs.Monads, module Ccs.Text, module Ccs.Values) where

import Ccs.Base
import Ccs.Lists
import Ccs.Monads
import Ccs.Text
import Ccs.Values
