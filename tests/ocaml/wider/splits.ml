(* Merge sorts, by each way of halving a list. *)
external tick : int -> unit = "%ignore"

let rec merge a b =
  match (a, b) with
  | [], l | l, [] -> l
  | x :: r, y :: s -> tick 1; if x <= y then x :: merge r b else y :: merge a s

let rec sort_with halve l =
  match l with
  | [] | [ _ ] -> l
  | _ -> let a, b = halve l in merge (sort_with halve a) (sort_with halve b)

let by_accumulators l = sort_with (List.fold_left (fun (a, b) x -> (x :: b, a)) ([], [])) l

let rec cut n l =
  if n = 0 then ([], l)
  else match l with [] -> ([], []) | x :: r -> let a, b = cut (n - 1) r in (x :: a, b)

let by_length l = sort_with (fun l -> cut (List.length l / 2) l) l

let rec deal left = function
  | [] -> ([], [])
  | x :: r -> let a, b = deal (not left) r in if left then (x :: a, b) else (a, x :: b)

let by_flag l = sort_with (deal true) l

let by_position l =
  let halve l =
    let half = List.length l / 2 in
    (List.filteri (fun i _ -> i < half) l, List.filteri (fun i _ -> i >= half) l)
  in
  sort_with halve l

let by_library l = List.sort (fun a b -> tick 1; compare a b) l

(*@ claim by_accumulators *)
(*@ claim by_length *)
(*@ claim by_flag *)
(*@ claim by_position *)
(*@ claim by_library *)
