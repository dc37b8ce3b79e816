(* Sorts that stop, or are quick, because of how elements compare with a pivot. *)
external tick : int -> unit = "%ignore"

let rec two_filters = function
  | [] -> []
  | p :: rest ->
      let low = List.filter (fun x -> tick 1; x < p) rest in
      let high = List.filter (fun x -> tick 1; p <= x) rest in
      two_filters low @ (p :: two_filters high)

let rec three_filters (l : int list) =
  match l with
  | [] -> []
  | p :: _ ->
      let keep test = List.filter (fun x -> tick 1; test x p) l in
      three_filters (keep ( < )) @ keep ( = ) @ three_filters (keep ( > ))

let rec by_middle l =
  if l = [] then []
  else
    let p = List.nth l (List.length l / 2) in
    let keep test = List.filter (fun x -> tick 1; test x p) l in
    by_middle (keep ( < )) @ keep ( = ) @ by_middle (keep ( > ))

let rec least = function
  | [] -> invalid_arg "least"
  | [ x ] -> x
  | x :: rest -> let m = least rest in tick 1; if x < m then x else m

let rec remove y = function [] -> [] | x :: rest -> if x = y then rest else x :: remove y rest

let rec selection l = if l = [] then [] else let m = least l in m :: selection (remove m l)

let rec distinct = function
  | [] -> []
  | x :: rest as l ->
      let m = List.fold_left (fun m y -> tick 1; min m y) x rest in
      m :: distinct (List.filter (( <> ) m) l)

(*@ claim two_filters *)
(*@ claim three_filters *)
(*@ claim by_middle *)
(*@ claim selection *)
(*@ claim distinct *)
