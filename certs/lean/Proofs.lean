-- Your proofs of the obligations that dlpcf left open. This file is yours: dlpcf adds stubs at
-- its end, and never changes what is there. Keep each stub's name and statement.
-- Run `lake build Dlpcf` once before you open it in an editor.

import Dlpcf.Index
set_option autoImplicit false
open Dlpcf

namespace Proofs
