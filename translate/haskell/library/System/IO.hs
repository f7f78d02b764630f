-- Only output. What goes to `stderr` is evaluated, and is no part of the result.
module System.IO
  ( IO, Handle, BufferMode (..), stdout, stderr, hPutStr, hPutStrLn, hPutChar, hPrint, hFlush, hSetBuffering, putChar,
    putStr, putStrLn, print
  ) where

import Prelude

data Handle = Output | Errors
data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int)

stdout, stderr :: Handle
stdout = Output
stderr = Errors

hPutStr, hPutStrLn :: Handle -> String -> IO ()
hPutStr Output text = putStr text
hPutStr Errors text = mapM_ (`seq` return ()) text
hPutStrLn handle text = hPutStr handle (text ++ "\n")

hPutChar :: Handle -> Char -> IO ()
hPutChar handle c = hPutStr handle [c]

hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

hFlush :: Handle -> IO ()
hFlush handle = handle `seq` return ()

hSetBuffering :: Handle -> BufferMode -> IO ()
hSetBuffering handle _ = hFlush handle
