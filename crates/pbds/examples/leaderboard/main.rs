//! A leaderboard on one `TreeSet`: the top ten, a player's rank and neighbours, percentiles, and a league
//! that is cut off and joined back. `--help` says how to give it scores of your own.

mod board;
mod rows;
mod score;

use std::error::Error;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;
use std::{env, fs};

use crate::board::{Board, Standing};
use crate::score::Score;

const USAGE: &str = "\
Usage: leaderboard [FILE [PLAYER]]

Ranks the `name,score` rows of FILE, or of standard input if FILE is `-`, and shows where PLAYER stands.
The highest score leads, and a later row for the same name replaces the earlier one.
With no FILE, plays a built-in stream of score changes.";

const PLAYERS: usize = 250_000;
const CHANGES: usize = 3_000_000;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let out = &mut io::stdout().lock();
    let outcome = match &arguments[..] {
        [] => play(out),
        [flag, ..] if flag == "--help" || flag == "-h" => writeln!(out, "{USAGE}").map_err(Into::into),
        [file, player @ ..] if player.len() <= 1 => {
            let player = player.first().map(|name| name.to_string_lossy());
            rank_file(out, file.as_ref(), player.as_deref())
        }
        _ => Err(format!("too many arguments\n\n{USAGE}").into()),
    };
    let reader_left = |error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe;
    match outcome {
        Err(error) if !error.downcast_ref().is_some_and(reader_left) => {
            eprintln!("leaderboard: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// Plays the same stream every time: one player after another wins or loses some points.
fn play(out: &mut impl Write) -> Result {
    let mut state = 1_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let mut board = Board::default();
    for number in 0..PLAYERS {
        board.record(format!("player{number:06}"), Score::from(10_000));
    }
    let mut points = vec![10_000; PLAYERS];

    let start = Instant::now();
    for _ in 0..CHANGES {
        let player = below(PLAYERS);
        points[player] += below(2001) as i32 - 900;
        board.change(player, Score::from(points[player]));
    }
    let seconds = start.elapsed().as_secs_f64();

    let ahead = points.iter().filter(|&&other| other > points[42]).count();
    assert_eq!(board.rank(board.standing_of("player000042").ok_or("a player is lost")?), ahead + 1);

    writeln!(out, "{CHANGES} score changes among {PLAYERS} players")?;
    show(out, &mut board, Some("player000042"))?;
    Ok(writeln!(out, "\n{:.1} million changes a second", CHANGES as f64 / seconds / 1e6)?)
}

fn rank_file(out: &mut impl Write, file: &Path, player: Option<&str>) -> Result {
    let mut bytes = Vec::new();
    let (source, read) = if file.as_os_str() == "-" {
        ("standard input".to_owned(), io::stdin().read_to_end(&mut bytes))
    } else {
        (file.display().to_string(), fs::File::open(file).and_then(|mut file| file.read_to_end(&mut bytes)))
    };
    read.map_err(|error| format!("cannot read {source}: {error}"))?;
    let table = rows::read(&bytes).map_err(|faults| format!("cannot rank {source}:{faults}"))?;
    if let Some((line, text)) = &table.guessed_header {
        eprintln!("leaderboard: took line {line} for a header, because {text:?} is not a number");
    }
    if let Some(line) = table.total {
        eprintln!("leaderboard: left out line {line}, which is the total of the others");
    }

    let (count, start) = (table.rows.len(), Instant::now());
    let mut board = Board::default();
    table.rows.into_iter().for_each(|(name, score)| board.record(name, score));
    let seconds = start.elapsed().as_secs_f64();

    if let Some(name) = player.filter(|name| board.standing_of(name).is_none()) {
        return Err(format!("{source} has no player called {name:?}").into());
    }
    writeln!(out, "Rows: {count}. Players: {}.", board.standings.len())?;
    show(out, &mut board, player)?;
    // On standard error, so that the same rows always print the same output.
    eprintln!("\n{:.1} million rows a second", count as f64 / seconds / 1e6);
    Ok(())
}

/// Shows a board that is not empty, with the neighbours of `player` or else of the one in the middle.
fn show(out: &mut impl Write, board: &mut Board, player: Option<&str>) -> Result {
    let count = board.standings.len();
    let at = |position| board.standings.find_by_order(position).copied().ok_or("the board is empty");
    let name = |standing| board.name(standing).replace(char::is_control, " ");
    let line = |standing: Standing| {
        format!("{:>8} {:>12}  {}", board.rank(standing), standing.score, name(standing))
    };

    writeln!(out, "\nTop ten")?;
    board.standings.iter().take(10).try_for_each(|&standing| writeln!(out, "{}", line(standing)))?;

    let chosen = player.and_then(|name| board.standing_of(name)).unwrap_or(at(count / 2)?);
    let position = board.standings.order_of_key(&chosen);
    writeln!(out, "\n{} has rank {} of {count}", name(chosen), board.rank(chosen))?;
    for &standing in board.standings.range_by_order(position.saturating_sub(2)..position + 3) {
        writeln!(out, "{}{}", line(standing), if standing == chosen { "  <" } else { "" })?;
    }

    writeln!(out, "\nPercentiles: the lowest score that this share of the players does not exceed")?;
    for percent in [99, 90, 75, 50, 25] {
        writeln!(out, "{percent:>7}%  {}", at(count - (count * percent).div_ceil(100))?.score)?;
    }

    // The league is the top tenth, with everyone who ties with its last player.
    let bar = at(count.div_ceil(10) - 1)?.score;
    let mut others = board.standings.split_after(&Standing::last_with(bar));
    writeln!(
        out,
        "\nLeague of {bar} and up, cut off by split: {} in, {} out",
        board.standings.len(),
        others.len()
    )?;
    board.standings.join(&mut others)?;
    assert_eq!((board.standings.len(), others.len()), (count, 0));
    Ok(writeln!(out, "Joined back: {count} on the board")?)
}
