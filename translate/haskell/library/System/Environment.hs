module System.Environment (getArgs) where

import Prelude

primArguments :: [String]

getArgs :: IO [String]
getArgs = return primArguments
