module GHC.Base (module GHC.Exts) where

import GHC.Exts
