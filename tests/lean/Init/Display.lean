/- How core shows its notation in messages, linked as in `Init.Notation`. -/
prelude
import Init.Data
open Lean

@[extern "core", app_unexpander Eq]
def «_aux_Init_Notation___unexpand_Eq_1» : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander And]
def «_aux_Init_Notation___unexpand_And_1» : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander Or]
def «_aux_Init_Notation___unexpand_Or_1» : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander Not]
def «_aux_Init_Notation___unexpand_Not_1» : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander LE.le]
def «_aux_Init_Notation___unexpand_LE_le_2» : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander LT.lt]
def «_aux_Init_Notation___unexpand_LT_lt_1» : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander HAdd.hAdd]
def «_aux_Init_Notation___unexpand_HAdd_hAdd_1» : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander HSub.hSub]
def «_aux_Init_Notation___unexpand_HSub_hSub_1» : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander HMul.hMul]
def «_aux_Init_Notation___unexpand_HMul_hMul_1» : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander HDiv.hDiv]
def «_aux_Init_Notation___unexpand_HDiv_hDiv_1» : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander HMod.hMod]
def «_aux_Init_Notation___unexpand_HMod_hMod_1» : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander HPow.hPow]
def «_aux_Init_Notation___unexpand_HPow_hPow_1» : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander List.cons]
def «_aux_Init_Notation___unexpand_List_cons_1» : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander Ne]
def «_aux_Init_Core___unexpand_Ne_1» : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander Iff]
def «_aux_Init_Core___unexpand_Iff_1» : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander Exists] def unexpandExists : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander ite] def unexpandIte : PrettyPrinter.Unexpander := fun s _ _ => s
@[extern "core", app_unexpander List.nil] def unexpandListNil : PrettyPrinter.Unexpander := fun s _ _ => s
