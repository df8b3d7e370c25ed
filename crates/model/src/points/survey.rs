//! Finding the draws that every path makes alike.
//!
//! The survey runs a program once, with every drawn value unknown. At a test of an unknown number the paths *part*.
//! They meet again after that branch, or after the outermost block that some of them leave. All that is written in
//! between becomes unknown, and the sites there differ by path.

use lanefill_core_scalar::base::interrupt::poll_at_step;

use super::knowledge::Knowledge;
use crate::program::{Draw, Label, Program, Statement, Variate};

/// The most turns of loops that a survey follows, and the most draws. Later draws take random words.
const MAX_FOLLOWED: usize = 1 << 20;

/// A draw that every path makes, with the same parameters.
pub struct CommonDraw<'a> {
    pub variate: &'a Variate,
    /// The parameters of a [`Variate::Law`].
    pub parameters: Vec<f64>,
}

/// What the paths do at one site.
#[derive(Default)]
pub struct SiteSurvey<'a> {
    /// Its first draws. There are none if any draw of the site differs by path.
    pub draws: Vec<CommonDraw<'a>>,
    /// The number of all the draws that the survey saw there.
    pub count: usize,
    /// The number of values that its call returns each time.
    pub call_size: usize,
    differs: bool,
}

/// What the paths of a program have in common.
pub struct Survey<'a> {
    /// One for each of the program's sites.
    pub sites: Vec<SiteSurvey<'a>>,
    /// The sites that it saw a common draw at, in the order of their first.
    pub order: Vec<usize>,
    /// Whether it reached the end of the program.
    pub is_complete: bool,
}

/// Surveys a program, and keeps at most `most_kept` draws of each site.
pub fn survey(program: &Program, most_kept: usize) -> Survey<'_> {
    let mut surveyor = Surveyor {
        known: Knowledge::new(program),
        sites: program.sites.iter().map(|_| SiteSurvey::default()).collect(),
        order: Vec::new(),
        most_kept,
        awaited: Vec::new(),
        last_site: None,
        visits: 0,
        turns: 0,
        draws: 0,
    };
    let is_complete = surveyor.statements(&program.body).is_ok();
    Survey { sites: surveyor.sites, order: surveyor.order, is_complete }
}

/// Why some statements ended early.
enum Stop {
    /// Every path leaves this block.
    Exit(Label),
    /// Every path fails, or the survey has gone as far as it may.
    End,
}

struct Surveyor<'a> {
    known: Knowledge<'a>,
    sites: Vec<SiteSurvey<'a>>,
    order: Vec<usize>,
    most_kept: usize,
    /// The blocks that some paths have left. The paths are apart until all of these have ended.
    awaited: Vec<Label>,
    /// The site of the last draw, until its call has returned.
    last_site: Option<usize>,
    visits: usize,
    turns: usize,
    draws: usize,
}

impl<'a> Surveyor<'a> {
    fn are_apart(&self) -> bool {
        !self.awaited.is_empty()
    }

    fn count_visit(&mut self) {
        self.visits = self.visits.wrapping_add(1);
        poll_at_step(self.visits);
    }

    fn statements(&mut self, statements: &'a [Statement]) -> Result<(), Stop> {
        for statement in statements {
            if self.are_apart() {
                self.pass_over(statement);
            } else {
                self.follow(statement)?;
            }
        }
        Ok(())
    }

    /// Runs a statement that every path reaches.
    fn follow(&mut self, statement: &'a Statement) -> Result<(), Stop> {
        self.count_visit();
        match statement {
            Statement::Assign(to, expression) => self.known.set(*to, self.known.evaluate(expression)),
            &Statement::Store { array, index, value } => {
                self.known.store(array, self.known.number(index), self.known.number(value));
            }
            &Statement::Fill(array, value) => self.known.fill(array, self.known.number(value)),
            Statement::Draw(draw) => {
                count_up(&mut self.draws)?;
                self.draw(draw);
            }
            Statement::Check(test, _) if self.known.holds(test) == Some(false) => return Err(Stop::End),
            Statement::Check(..) => {}
            Statement::Returned(returned) => {
                if let Some(site) = self.last_site.take() {
                    self.sites[site].call_size = returned.call.shape.iter().product();
                }
            }
            Statement::Step(_) => count_up(&mut self.turns)?,
            Statement::If(test, then, otherwise) => match self.known.holds(test) {
                Some(holds) => self.statements(if holds { then } else { otherwise })?,
                None => self.pass_over(statement),
            },
            Statement::Block(label, body) => {
                match self.statements(body) {
                    Err(Stop::Exit(left)) if left == *label => {}
                    outcome => outcome?,
                }
                self.awaited.retain(|other| other != label);
            }
            Statement::Loop(body) => {
                while !self.are_apart() {
                    self.statements(body)?;
                }
                self.pass_over(statement);
            }
            Statement::Exit(label) => return Err(Stop::Exit(*label)),
        }
        Ok(())
    }

    fn draw(&mut self, draw: &'a Draw) {
        let parameters = match &draw.variate {
            Variate::Law(_, parameters) => parameters.iter().map(|&own| self.known.number(own)).collect(),
            _ => Some(Vec::new()),
        };
        let Some(parameters) = parameters else { return self.exclude(draw) };
        let site = &mut self.sites[draw.site];
        if !site.differs && site.count == 0 {
            self.order.push(draw.site);
        }
        if !site.differs && site.count < self.most_kept {
            site.draws.push(CommonDraw { variate: &draw.variate, parameters });
        }
        site.count += 1;
        self.last_site = Some(draw.site);
        draw.to.iter().for_each(|&to| self.known.set(to, None));
    }

    /// Notes a draw that differs by path.
    fn exclude(&mut self, draw: &Draw) {
        self.sites[draw.site] = SiteSurvey { differs: true, ..SiteSurvey::default() };
        draw.to.iter().for_each(|&to| self.known.set(to, None));
    }

    /// Allows for a statement that each path may run in its own way, or not at all.
    fn pass_over(&mut self, statement: &Statement) {
        self.count_visit();
        match statement {
            Statement::Assign(to, _) => self.known.set(*to, None),
            Statement::Store { array, .. } | Statement::Fill(array, _) => self.known.fill(*array, None),
            Statement::Draw(draw) => self.exclude(draw),
            Statement::Check(..) | Statement::Returned(_) | Statement::Step(_) => {}
            Statement::If(_, then, otherwise) => {
                then.iter().chain(otherwise).for_each(|inner| self.pass_over(inner));
            }
            Statement::Block(label, body) => {
                body.iter().for_each(|inner| self.pass_over(inner));
                self.awaited.retain(|other| other != label);
            }
            Statement::Loop(body) => body.iter().for_each(|inner| self.pass_over(inner)),
            Statement::Exit(label) if self.awaited.contains(label) => {}
            Statement::Exit(label) => self.awaited.push(*label),
        }
    }
}

fn count_up(count: &mut usize) -> Result<(), Stop> {
    *count += 1;
    if *count <= MAX_FOLLOWED { Ok(()) } else { Err(Stop::End) }
}
